using RdfDedup.Client.Search;
using RdfDedup.Core.Descriptions;
using RdfDedup.Core.Indexing;
using RdfDedup.Core.Merging;
using RdfDedup.Core.Rows;
using RdfDedup.Core.Search;

namespace RdfDedup.Client;

/// <summary>A resource that a row may be about.</summary>
internal sealed record RowCandidate(Description Resource, RowFit Fit);

public sealed partial class RdfCollection
{
    private const int CandidatesPerIndex = 25;

    /// <summary>The things that fit a row best, in order.</summary>
    /// <param name="row">The row.</param>
    /// <param name="limit">How many are wanted.</param>
    /// <param name="byEntity">Whether each entity comes once, with its best member's fit, as the member whose name a merge keeps.</param>
    /// <param name="cancellation">Stops the work.</param>
    internal async Task<List<RowCandidate>> FitRowAsync(Row row, int limit, bool byEntity, CancellationToken cancellation)
    {
        var best = new List<RowCandidate>();
        var covered = new HashSet<string>();
        foreach (RowCandidate candidate in await FitResourcesAsync(row, limit, cancellation).ConfigureAwait(false))
        {
            if (best.Count < limit && covered.Add(candidate.Resource.Id))
            {
                string[] members = byEntity ? await MembersWithAsync(candidate.Resource.Id, cancellation).ConfigureAwait(false) : [];
                covered.UnionWith(members);
                best.Add(members.Length < 2 ? candidate : candidate with { Resource = await KeptOfAsync(members, cancellation).ConfigureAwait(false) ?? candidate.Resource });
            }
        }

        return best;
    }

    /// <summary>The members of a resource's entity; none if its type is not compared or it is still in the backlog.</summary>
    private async Task<string[]> MembersWithAsync(string id, CancellationToken cancellation)
    {
        try
        {
            return (await _caller.CallAsync(() => Entities.GetEntityOfAsync(id), cancellation).ConfigureAwait(false)).Members;
        }
        catch (RdfDedupException e) when (e.Error == RdfDedupError.NotFound)
        {
            return [];
        }
    }

    private async Task<Description?> KeptOfAsync(string[] members, CancellationToken cancellation)
    {
        Dictionary<ulong, Description> stored = await FetchAsync(members.Select(id => ResourceKey.Of(id)), cancellation).ConfigureAwait(false);
        IEnumerable<string> retired = new Renaming(stored.Values, [members]).Retired.Select(alias => alias.Id);
        return stored.Values.ExceptBy(retired, member => member.Id).Cast<Description?>().FirstOrDefault();
    }

    private async Task<RowCandidate[]> FitResourcesAsync(Row row, int limit, CancellationToken cancellation)
    {
        var finder = new HitFinder(await OpenAsync(cancellation).ConfigureAwait(false), _caller, versions: null);
        int count = limit + CandidatesPerIndex;

        // The starts of its words find a misspelt name. The cells tell which of very many namesakes to look at.
        string name = row.Name ?? "", all = string.Join(' ', row.Cells.SelectMany(cell => cell.Values).Prepend(name));
        ulong[][] found = await Task.WhenAll(
            finder.FindAnyAsync(Keywords.OfName(name), WordField.LabelStarts, row.Types, count, cancellation),
            finder.FindAnyAsync(Keywords.OfQuery(all, WordField.Text), WordField.Text, row.Types, count, cancellation)).ConfigureAwait(false);
        var wanted = new TypeFilter(row.Types);
        Description[] candidates =
            [.. (await FetchAsync(found.SelectMany(keys => keys).Append(ResourceKey.Of(name)), cancellation).ConfigureAwait(false)).Values.Where(wanted.Accepts)];

        var scorer = new RowScorer(row);
        Dictionary<string, Resource> linked = await NameAsync(candidates.SelectMany(scorer.Links), cancellation).ConfigureAwait(false);
        return
        [
            .. candidates.Select(candidate => new RowCandidate(candidate, scorer.Fit(candidate, id => linked.GetValueOrDefault(id)?.Label)))
                .Where(candidate => candidate.Fit.Score > 0)
                .OrderByDescending(candidate => candidate.Fit.Score)
                .ThenBy(candidate => candidate.Resource.Id, IdOrder.Instance),
        ];
    }
}
