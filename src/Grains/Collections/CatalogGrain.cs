using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using RdfDedup.Grains.Placement;
using RdfDedup.Grains.Storage;
using RdfDedup.Interfaces.Collections;

namespace RdfDedup.Grains.Collections;

/// <summary>Keeps the names as lines of a log.</summary>
[GrainType("catalog"), PartitionPlacement]
internal sealed class CatalogGrain(IGrainContext context, [FromKeyedServices(StoreFormat.ProviderName)] IGrainStorage storage)
    : Grain, ICatalogGrain
{
    private readonly SegmentLog _log =
        new(storage, context.GrainId, "names", (segments, _) => [.. segments.SelectMany(segment => segment)]);

    public async Task AddAsync(string name)
    {
        if (!(await ListAsync()).Contains(name))
        {
            await _log.AppendAsync(Encoding.UTF8.GetBytes(name + "\n"), []);
        }
    }

    public async Task<string[]> ListAsync() =>
    [
        .. (await _log.LoadAsync())
            .SelectMany(segment => Encoding.UTF8.GetString(segment).Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .Order(StringComparer.Ordinal),
    ];
}
