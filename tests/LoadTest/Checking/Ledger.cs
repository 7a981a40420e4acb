using System.IO.Hashing;
using System.Runtime.InteropServices;
using RdfDedup.Client;
using RdfDedup.LoadTest.Reporting;
using RdfDedup.Support;
using RdfDedup.Support.Graphs;

namespace RdfDedup.LoadTest.Checking;

/// <summary>What each record may be: its last acknowledged revision, or that of a write that failed, which may yet have applied.</summary>
internal sealed class Ledger(GeneratedGraph graph)
{
    /// <summary>The revision of a record that is not there.</summary>
    public const int Absent = -1;

    private readonly Lock _lock = new();
    private readonly Dictionary<int, int> _acknowledged = [];
    private readonly HashSet<(int Number, int Revision)> _uncertain = [];
    private readonly HashSet<int> _beingWritten = [];
    private long _writes;

    /// <summary>False if the record has a write under way.</summary>
    public bool TryBegin(int number)
    {
        lock (_lock)
        {
            _acknowledged.TryAdd(number, number < graph.Size ? 0 : Absent);
            return _beingWritten.Add(number);
        }
    }

    public void End(int number, int revision, bool acknowledged)
    {
        lock (_lock)
        {
            _beingWritten.Remove(number);
            if (acknowledged)
            {
                _acknowledged[number] = revision;
                _writes++;
            }
            else
            {
                _uncertain.Add((number, revision));
            }
        }
    }

    /// <summary>Exports the collection, and compares every resource with what it may be. No write may be under way.</summary>
    public async Task<AuditReport> AuditAsync(RdfCollection collection, CancellationToken cancellation)
    {
        using var folder = new TempFolder();
        await using (FileStream export = File.Create(folder["export.nt"]))
        {
            await collection.ExportAsync(export, cancellation);
        }

        return Audit(File.ReadLines(folder["export.nt"]));
    }

    public AuditReport Audit(IEnumerable<string> exported)
    {
        var stored = new Dictionary<string, ulong>();
        foreach (string line in exported)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(stored, line[1..line.IndexOf('>', StringComparison.Ordinal)], out _) += Digest(line);
        }

        ulong Take(string id) => stored.Remove(id, out ulong digest) ? digest : 0;

        ILookup<int, int> uncertain = _uncertain.ToLookup(write => write.Number, write => write.Revision);
        long wrong = graph.Shared.Count(shared => Take(shared.Id) != Digest(shared)), audited = graph.Shared.Count;
        foreach (int number in Enumerable.Range(0, graph.Size).Concat(_acknowledged.Keys.Where(number => number >= graph.Size)))
        {
            ulong found = Take(graph.IdOf(number));
            IEnumerable<int> permitted = uncertain[number].Prepend(_acknowledged.GetValueOrDefault(number, 0));
            wrong += permitted.Any(revision => found == (revision == Absent ? 0 : Digest(graph.Record(number, revision)))) ? 0 : 1;
            audited++;
        }

        return new AuditReport(_writes, _uncertain.Count, audited, wrong + stored.Count);
    }

    /// <summary>A sum, so that the order of the statements does not matter.</summary>
    private static ulong Digest(GeneratedRecord record) => record.Lines().Aggregate(0UL, (sum, line) => sum + Digest(line));

    private static ulong Digest(string line) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(line.AsSpan()));
}
