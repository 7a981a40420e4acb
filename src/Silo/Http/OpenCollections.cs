using System.Collections.Concurrent;
using RdfDedup.Client;

namespace RdfDedup.Silo.Http;

/// <summary>Keeps the collections that requests name, because each remembers its settings and its grains.</summary>
internal sealed class OpenCollections(RdfDedupClient client)
{
    /// <summary>Callers can name any number that do not exist.</summary>
    private const int MostKept = 1024;

    private readonly ConcurrentDictionary<string, RdfCollection> _kept = new();

    public RdfCollection this[string name]
    {
        get
        {
            if (!_kept.ContainsKey(name) && _kept.Count >= MostKept)
            {
                _kept.Clear();
            }

            return _kept.GetOrAdd(name, client.GetCollection);
        }
    }
}
