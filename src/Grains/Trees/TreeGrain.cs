using System.Runtime.CompilerServices;
using Orleans.Concurrency;
using RdfDedup.Core.Indexing;
using RdfDedup.Core.Lsh;
using RdfDedup.Grains.Hosting;
using RdfDedup.Grains.Placement;
using RdfDedup.Interfaces.Collections;
using RdfDedup.Interfaces.Errors;
using RdfDedup.Interfaces.Trees;

namespace RdfDedup.Grains.Trees;

[GrainType("tree"), PartitionPlacement, Reentrant, KeepAlive]
internal sealed class TreeGrain(IGrainContext context) : Grain, ITreeGrain
{
    private readonly (string Collection, int Number) _key = GrainKeys.Parse(context.GrainId.Key.ToString());
    private readonly LshTree _tree = new();
    private CollectionGrains? _grains;
    private TreeCursors? _cursors;
    private Task _catchingUp = Task.CompletedTask;

    public async Task<TreeEntries> LookupAsync(View view, ulong label, ulong prefixMask)
    {
        await OpenAsync(view);
        return new TreeEntries(_tree.Lookup(label, prefixMask));
    }

    public async IAsyncEnumerable<JoinBatch> JoinAsync(JoinRequest request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        CollectionGrains grains = await OpenAsync(request.View);
        TreePartition partition = grains.Partition(_key.Number);
        ulong mask = grains.Settings.Shape.PrefixMask(request.Query.PrefixLength(grains.Settings.Shape));
        TreeEntries[] siblings = await Task.WhenAll(partition.Under(mask)
            .Where(sibling => sibling.Number > partition.Number)
            .Select(sibling => grains.Tree(sibling).LookupAsync(request.View, label: 0, prefixMask: 0)));

        var join = new SelfJoin(partition, mask, request.Query.MinSimilarity, request.GroupsOnly, entries => FetchAsync(grains, entries, request.Query.Types));
        await foreach (JoinBatch batch in join.RunAsync(_tree.Snapshot(), [.. siblings.Select(sibling => sibling.Items)], cancellation))
        {
            yield return batch;
        }
    }

    /// <summary>Asks one holder of each representation, and the other holders only if that one has no member to show for it.</summary>
    private static async Task<Dictionary<ulong, Signed>> FetchAsync(CollectionGrains grains, IReadOnlyList<TreeEntry> entries, string[] types)
    {
        var found = new Dictionary<ulong, Signed>(entries.Count);
        var asked = new HashSet<ulong>(entries.Count);
        await AskAsync(fingerprint => asked.Add(fingerprint));
        if (found.Count < asked.Count)
        {
            await AskAsync(fingerprint => !found.ContainsKey(fingerprint));
        }

        return found;

        async Task AskAsync(Func<ulong, bool> isWanted)
        {
            var parts = TreeEntry.BySlice(entries, grains.Settings.Slices, isWanted);
            foreach ((_, Batch<Signed> batch) in await grains.AskAsync(parts, (slice, some) => slice.GetSignedAsync(some, types)))
            {
                Array.ForEach(batch.Items, signed => found[signed.Fingerprint] = signed);
            }
        }
    }

    private async ValueTask<CollectionGrains> OpenAsync(View view)
    {
        _grains ??= new CollectionGrains(GrainFactory, _key.Collection, view.Settings);
        _cursors ??= new TreeCursors(view.Settings.Slices);
        while (_cursors.Behind(view.Stamps) is { Count: > 0 } slices)
        {
            await Patience.WaitAsync(
                _catchingUp.IsCompleted ? _catchingUp = CatchUpAsync(_grains, _cursors, view, slices) : _catchingUp,
                $"The index of '{_key.Collection}'");
        }

        return _grains;
    }

    private async Task CatchUpAsync(CollectionGrains grains, TreeCursors cursors, View view, List<int> slices)
    {
        TreePartition partition = grains.Partition(_key.Number);
        TreeChanges[] changes = await Task.WhenAll(slices.Select(
            slice => Patience.UntilLoadedAsync(() => grains.Slice(slice).GetChangesAsync(view.Versions[slice], cursors[slice], partition))));
        _tree.Apply(changes);
        cursors.Advance(changes, view.Stamps);
        Telemetry.TreeSize.Record(_tree.Count, Telemetry.Collection(_key.Collection), Telemetry.Partition(_key.Number));
    }
}
