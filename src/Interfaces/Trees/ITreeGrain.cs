using RdfDedup.Core.Indexing;
using RdfDedup.Core.Lsh;

namespace RdfDedup.Interfaces.Trees;

/// <summary>One partition of one LSH tree. It stores nothing: before it answers, it fetches what the view says it lacks.</summary>
[Alias("tree")]
internal interface ITreeGrain : IGrainWithStringKey
{
    [Alias("lookup")]
    Task<TreeEntries> LookupAsync(View view, ulong label, ulong prefixMask);

    /// <summary>This partition's share of all similar pairs.</summary>
    [Alias("join")]
    IAsyncEnumerable<JoinBatch> JoinAsync(JoinRequest request, CancellationToken cancellation);
}
