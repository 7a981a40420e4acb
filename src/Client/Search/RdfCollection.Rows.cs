using RdfDedup.Client.Search;
using RdfDedup.Core.Descriptions;
using RdfDedup.Core.Indexing;
using RdfDedup.Core.Rows;
using RdfDedup.Core.Search;

namespace RdfDedup.Client;

/// <summary>A resource that a row may be about.</summary>
internal sealed record RowCandidate(Description Resource, RowFit Fit);

public sealed partial class RdfCollection
{
    private const int CandidatesPerIndex = 25;

    /// <summary>The resources that fit a row at all, the best first. There are enough to choose the best <paramref name="limit"/> from.</summary>
    internal async Task<RowCandidate[]> FitRowAsync(Row row, int limit, CancellationToken cancellation)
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
