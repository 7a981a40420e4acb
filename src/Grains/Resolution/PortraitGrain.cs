using Orleans.Concurrency;
using RdfDedup.Core.Candidates;
using RdfDedup.Core.Context;
using RdfDedup.Core.Decisions;
using RdfDedup.Core.Descriptions;
using RdfDedup.Core.Indexing;
using RdfDedup.Core.Portraits;
using RdfDedup.Core.Resolution;
using RdfDedup.Core.Scoring;
using RdfDedup.Grains.Placement;
using RdfDedup.Interfaces.Collections;
using RdfDedup.Interfaces.Errors;
using RdfDedup.Interfaces.Resolution;

namespace RdfDedup.Grains.Resolution;

/// <remarks>Reentrant, because partitions that are scoring ask each other for portraits. The job gives each one batch at a time.</remarks>
[GrainType("portraits"), PartitionPlacement, Reentrant]
internal sealed class PortraitGrain(IGrainContext context) : Grain, IPortraitGrain
{
    private readonly string _key = context.GrainId.Key.ToString();
    private Work? _work;

    private Work Current => _work ?? throw RunGrains.Lost();

    public Task OpenAsync(CollectionSettings settings, ResolutionRequest request)
    {
        var collection = new CollectionGrains(GrainFactory, GrainKeys.Parse(_key).Collection, settings);
        _work ??= new Work(new RunGrains(collection, _key[.._key.LastIndexOf('/')]), request);
        return Task.CompletedTask;
    }

    public async Task<Enrolment> EnrolAsync(ulong from)
    {
        Work work = Current;
        DescriptionBlock block =
            await Patience.UntilLoadedAsync(() => work.Grains.Collection.Slice(GrainKeys.Parse(_key).Number).ScanAsync(from));
        return Enrolment.Of(block.Descriptions(), work.Request);
    }

    public async Task<Survey> SurveyAsync(ulong[] keys, Classes classes, Reach reach)
    {
        Work work = Current;
        var survey = new Survey();
        foreach (Dossier dossier in await work.BuilderFor(reach).BuildAsync(keys))
        {
            survey.Add(dossier, classes);
            work.Surveyed[dossier.Outline.Key] = dossier;
        }

        return survey;
    }

    public Task AdoptAsync(Vocabulary vocabulary, Reach reach)
    {
        Current.Vocabulary = vocabulary;
        Current.BuilderFor(reach);
        return Task.CompletedTask;
    }

    public async Task<Batch<Participant>> PaintAsync(ulong[] keys)
    {
        Work work = Current;
        Dossier[] fresh = await work.Builder!.BuildAsync(Array.FindAll(keys, key => !work.Surveyed.ContainsKey(key)));
        IEnumerable<Dossier> surveyed =
            keys.Select(key => work.Surveyed.Remove(key, out Dossier? dossier) ? dossier : null).OfType<Dossier>();
        Portrait[] portraits = [.. fresh.Concat(surveyed).Select(new Painter(work.Vocabulary!).Paint)];
        Array.ForEach(portraits, portrait => work.Portraits[portrait.Key] = portrait);
        await Task.WhenAll(
            work.NewSearch(portraits).Postings().Select((postings, partition) => work.Grains.Postings[partition].AddAsync(postings)));
        return new(Array.ConvertAll(portraits, portrait => new Participant(portrait.Key, portrait.Side, portrait.Class)));
    }

    public async Task<Batch<ScoredPair>> SearchAsync(ulong[] keys, Weights weights)
    {
        Work work = Current;
        work.Builder = null;
        Portrait[] portraits = Array.ConvertAll(keys, key => work.Portraits[key]);
        CandidateSearch search = work.NewSearch(portraits);
        ulong[][] candidates = search.Candidates(await Task.WhenAll(
            search.Postings(onOtherSide: work.Request.IsLink)
                .Select((probes, partition) => work.Grains.Postings[partition].LookAroundAsync(probes))));
        Dictionary<ulong, Portrait> others = await work.Grains.GetPortraitsAsync(candidates.SelectMany(some => some));
        var scorer = new Scorer(weights);
        return new([.. portraits.SelectMany((portrait, i) => Shortlist.Of(portrait, candidates[i].Select(key => others[key]), scorer))]);
    }

    public async Task<Batch<ScoredPair>> ScoreAsync(Batch<ScoredPair> pairs, Weights weights)
    {
        Work work = Current;
        Dictionary<ulong, Portrait> others = await work.Grains.GetPortraitsAsync(pairs.Items.Select(pair => pair.Right));
        var scorer = new Scorer(weights);
        return new(Array.ConvertAll(
            pairs.Items, pair => pair with { Score = scorer.Score(work.Portraits[pair.Left], others[pair.Right]) }));
    }

    public Task<Batch<Portrait>> GetPortraitsAsync(ulong[] keys) =>
        Task.FromResult(new Batch<Portrait>(Array.ConvertAll(keys, key => Current.Portraits[key])));

    public Task CloseAsync()
    {
        _work = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private sealed record Work(RunGrains Grains, ResolutionRequest Request)
    {
        public Dictionary<ulong, Portrait> Portraits { get; } = [];

        /// <summary>The sample's dossiers, kept so that they are not built twice.</summary>
        public Dictionary<ulong, Dossier> Surveyed { get; } = [];

        public DossierBuilder? Builder { get; set; }

        public Vocabulary? Vocabulary { get; set; }

        public DossierBuilder BuilderFor(Reach reach) => Builder ??= RunGrains.NewBuilder(Grains.Collection, Request, reach);

        public CandidateSearch NewSearch(Portrait[] portraits) => new(portraits, Vocabulary!, Grains.Postings.Length);
    }
}
