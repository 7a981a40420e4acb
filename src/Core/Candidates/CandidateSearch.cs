using System.Runtime.InteropServices;
using RdfDedup.Core.Portraits;
using RdfDedup.Core.Values;

namespace RdfDedup.Core.Candidates;

/// <summary>Finds candidates for a batch of portraits, stored or not, in one exchange with each partition of the postings.</summary>
internal sealed class CandidateSearch
{
    /// <summary>Candidates per resource. A larger entity is still found whole, through the candidates of its other members.</summary>
    private const int Most = 20;

    private readonly IReadOnlyList<Portrait> _portraits;
    private readonly Clues[] _clues;
    private readonly int _resources;
    private readonly int _partitions;

    public CandidateSearch(IReadOnlyList<Portrait> portraits, Vocabulary vocabulary, int partitions)
    {
        _portraits = portraits;
        _clues = [.. portraits.Select(portrait => Clues.Of(portrait, vocabulary))];
        _resources = vocabulary.Resources;
        _partitions = partitions;
    }

    /// <summary>The portraits' postings by partition. With <paramref name="onOtherSide"/>, where they would be on the other side of a link.</summary>
    public PostingBatch[] Postings(bool onOtherSide = false)
    {
        List<Posting>[] parts = [.. Enumerable.Range(0, _partitions).Select(_ => new List<Posting>())];
        for (int i = 0; i < _clues.Length; i++)
        {
            byte side = (byte)(_portraits[i].Side ^ (onOtherSide ? 1 : 0));
            foreach (uint clue in _clues[i].Keys)
            {
                var posting = Posting.Of(clue, side, _clues[i].Order, _portraits[i].Key);
                parts[posting.Partition(_partitions)].Add(posting);
            }
        }

        return Array.ConvertAll(parts, part => new PostingBatch([.. part]));
    }

    /// <summary>Each portrait's candidates: the resources that share the most with it, rare clues counting for more.</summary>
    /// <param name="sightings">Each partition's answer to <see cref="Postings"/>.</param>
    public ulong[][] Candidates(Sightings[] sightings)
    {
        var candidates = new ulong[_clues.Length][];
        var next = new int[_partitions];
        var votes = new Dictionary<ulong, int>();
        for (int i = 0; i < _clues.Length; i++)
        {
            votes.Clear();
            foreach (uint clue in _clues[i].Keys)
            {
                int partition = Posting.Of(clue, 0, 0, 0).Partition(_partitions), probe = next[partition]++;
                Sightings seen = sightings[partition];
                int rarity = (int)(16 * MathF.Log(1 + ((float)_resources / Math.Max(1, seen.Totals[probe]))));
                foreach (ulong resource in seen.Resources.AsSpan((probe == 0 ? 0 : seen.Ends[probe - 1])..seen.Ends[probe]))
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(votes, resource, out _) += rarity;
                }
            }

            votes.Remove(_portraits[i].Key);
            candidates[i] = Leaders(votes, _portraits[i].Key);
        }

        return candidates;
    }

    private static ulong[] Leaders(Dictionary<ulong, int> votes, ulong asker)
    {
        // Ties go by a hash of the pair, so that a thousand copies do not all choose the same few.
        var leaders = new PriorityQueue<ulong, ulong>(Most + 1);
        foreach ((ulong resource, int count) in votes)
        {
            ulong rank = ((ulong)count << 32) | Value.Mix(resource ^ asker);
            if (leaders.Count < Most)
            {
                leaders.Enqueue(resource, rank);
            }
            else
            {
                leaders.EnqueueDequeue(resource, rank);
            }
        }

        return [.. leaders.UnorderedItems.Select(leader => leader.Element)];
    }
}
