using Orleans.Concurrency;
using RdfDedup.Core.Candidates;
using RdfDedup.Core.Context;
using RdfDedup.Core.Decisions;
using RdfDedup.Core.Descriptions;
using RdfDedup.Core.Entities;
using RdfDedup.Core.Indexing;
using RdfDedup.Core.Portraits;
using RdfDedup.Core.Resolution;
using RdfDedup.Core.Scoring;
using RdfDedup.Grains.Placement;
using RdfDedup.Grains.Resolution;
using RdfDedup.Interfaces.Collections;
using RdfDedup.Interfaces.Entities;
using RdfDedup.Interfaces.Errors;

namespace RdfDedup.Grains.Entities;

/// <remarks>Reentrant, because partitions ask each other for postings and portraits. Each is given one batch to paint at a time.</remarks>
[GrainType("gallery"), PartitionPlacement, Reentrant, KeepAlive]
internal sealed class GalleryGrain(IGrainContext context) : Grain, IGalleryGrain
{
    private readonly string _collection = GrainKeys.Parse(context.GrainId.Key.ToString()).Collection;
    private Work? _work;

    public Task OpenAsync(long epoch, CollectionSettings settings, Model model, int resources)
    {
        _work = new Work(
            new Galleries(new CollectionGrains(GrainFactory, _collection, settings), epoch, model),
            new Gallery(),
            new PostingIndex(resources));
        return Task.CompletedTask;
    }

    public async Task<Batch<Entrant>> PaintAsync(long epoch, ulong[] keys)
    {
        (Galleries all, Gallery gallery, _) = At(epoch);
        Dictionary<ulong, Description> described = await all.Collection.GetDescriptionsAsync(keys);
        if (described.Values.Any(description => description.Source != 0))
        {
            throw new EngineException(
                ErrorKind.InvalidRequest,
                $"'{_collection}' holds the two sides of a link, which cannot be kept resolved. Add both to a new collection.");
        }

        var enrolment = Enrolment.Of(described.Values, all.Model.Request);
        Dossier[] dossiers = await BuilderOf(all).BuildAsync(enrolment.Keys);
        Portrait[] before = gallery.Find(keys), now = Array.ConvertAll(dossiers, new Painter(all.Model.Vocabulary).Paint);
        Array.ForEach(keys, gallery.Remove);
        foreach ((Portrait portrait, Dossier dossier) in now.Zip(dossiers))
        {
            gallery.Add(portrait, dossier);
        }

        await all.PostAsync(before, now);
        ILookup<string, Claim> claims = enrolment.Claims.ToLookup(claim => claim.Left);
        Entrant EntrantOf(Description description) => gallery.Find([description.Key]) is [{ } portrait]
            ? new Entrant(portrait.Key, description.Id, portrait.Class, Gallery.StampOf(portrait), [.. claims[description.Id]])
            : new Entrant(description.Key, description.Id, 0, Entrant.NotCompared, [.. claims[description.Id]]);
        return new([.. described.Values.Select(EntrantOf).Where(entrant => entrant.IsCompared || entrant.Claims.Length > 0)]);
    }

    public Task<ulong[]> GetReadersAsync(long epoch, ulong[] keys) => Task.FromResult(At(epoch).Gallery.ReadersOf(keys));

    public async Task<Batch<ScoredPair>> SearchAsync(long epoch, ulong[] keys)
    {
        (Galleries all, Gallery gallery, _) = At(epoch);
        return new([.. (await ShortlistAsync(all, gallery.Find(keys))).SelectMany(pairs => pairs)]);
    }

    public async Task<Batch<ScoredPair>> ScoreAsync(long epoch, Batch<ScoredPair> pairs)
    {
        (Galleries all, Gallery gallery, _) = At(epoch);
        Dictionary<ulong, Portrait> others = await all.GetPortraitsAsync(pairs.Items.Select(pair => pair.Right));
        var scorer = new Scorer(all.Model.Weights);
        return new(Array.ConvertAll(
            pairs.Items, pair => pair with { Score = scorer.Score(gallery.Find([pair.Left])[0], others[pair.Right]) }));
    }

    public async Task<Batch<Suggestions>> SuggestAsync(long epoch, DescriptionBlock guests, ulong[] keys, string[] types)
    {
        Galleries all = At(epoch).All;
        (CollectionGrains stored, Model model) = (all.Collection, all.Model);
        var unstored = new Guests(guests.Descriptions(), stored.Settings.Rules);
        Dossier[] asked = await new DossierBuilder(
            model.Request.NewReader(),
            model.Request.Reach,
            some => unstored.FetchAsync(some, stored.GetDescriptionsAsync),
            (some, limit) => unstored.FetchIncomingAsync(some, limit, stored.GetIncomingAsync)).BuildAsync(keys);

        // Under another key, so that a stored resource with the same id is a candidate like any other.
        Portrait[] portraits =
            [.. asked.Select(new Painter(model.Vocabulary).Paint).Select(portrait => portrait with { Key = ~portrait.Key })];
        ScoredPair[][] shortlists = await ShortlistAsync(all, portraits);
        IEnumerable<Description> wanted =
            (await stored.GetDescriptionsAsync(shortlists.SelectMany(pairs => pairs).Select(pair => pair.Right))).Values
            .Where(new TypeFilter(types).Accepts);
        var candidates = (await BuilderOf(all).BuildAsync([.. wanted.Select(description => description.Key)]))
            .ToDictionary(dossier => dossier.Outline.Key);
        return new([.. portraits.Select((portrait, i) => new Suggestions(portrait.Key, portrait.Class,
        [
            .. shortlists[i].Where(pair => candidates.ContainsKey(pair.Right))
                .Select(pair => new Suggestion(
                    pair.Right, pair.Score, Explainer.Explain(asked[i], candidates[pair.Right], model.Vocabulary, model.Weights))),
        ]))]);
    }

    public Task<Batch<Portrait>> GetPortraitsAsync(long epoch, ulong[] keys) =>
        Task.FromResult(new Batch<Portrait>(At(epoch).Gallery.Find(keys)));

    public Task PostAsync(long epoch, PostingBatch removed, PostingBatch added)
    {
        At(epoch).Postings.Remove(removed);
        At(epoch).Postings.Add(added);
        return Task.CompletedTask;
    }

    public Task<Sightings> LookAroundAsync(long epoch, PostingBatch probes) => Task.FromResult(At(epoch).Postings.LookAround(probes));

    private static DossierBuilder BuilderOf(Galleries all) =>
        RunGrains.NewBuilder(all.Collection, all.Model.Request, all.Model.Request.Reach);

    private static async Task<ScoredPair[][]> ShortlistAsync(Galleries all, Portrait[] portraits)
    {
        Portrait[][] candidates = await all.FindCandidatesAsync(portraits);
        var scorer = new Scorer(all.Model.Weights);
        return [.. portraits.Select((portrait, i) => Shortlist.Of(portrait, candidates[i], scorer).ToArray())];
    }

    private Work At(long epoch) => _work?.All.Epoch == epoch ? _work : throw RunGrains.Lost();

    private sealed record Work(Galleries All, Gallery Gallery, PostingIndex Postings);
}
