using RdfDedup.Silo.Tests;
using RdfDedup.Support.Processes;

[assembly: AssemblyFixture(typeof(AzuriteFixture))]

namespace RdfDedup.Silo.Tests;

/// <summary>One Azurite for the tests that do not harm it, started when the first of them asks.</summary>
public sealed class AzuriteFixture : IAsyncDisposable
{
    private readonly Lazy<Task<Azurite>> _azurite = new(Azurite.StartAsync);

    public async ValueTask DisposeAsync()
    {
        if (_azurite is { IsValueCreated: true, Value.IsFaulted: false })
        {
            (await _azurite.Value).Dispose();
        }
    }

    internal Task<Azurite> GetAsync() => _azurite.Value;
}
