namespace RdfDedup.Formats;

/// <summary>How many pairs were found, how many the gold standard has, and how many are in both.</summary>
internal readonly record struct LinkScore(long Found, long Gold, long Correct)
{
    /// <summary>1 when nothing was found, since nothing found was wrong.</summary>
    public double Precision => Found == 0 ? 1 : (double)Correct / Found;

    public double Recall => Gold == 0 ? 1 : (double)Correct / Gold;

    public double F1 => Found + Gold == 0 ? 1 : 2.0 * Correct / (Found + Gold);

    /// <summary>Compares two sets of links as sets of pairs, so that repeats, mirror images and self-pairs count for nothing.</summary>
    /// <param name="found">The links to judge.</param>
    /// <param name="gold">The right links.</param>
    /// <param name="directed">Whether left and right ids are of different sources: then (1, 2) is not (2, 1), and (1, 1) is a pair.</param>
    /// <param name="rowBase">What rows' IRIs were minted under, so that they equal their ids.</param>
    public static LinkScore Of(LinkSet found, LinkSet gold, bool directed = false, string? rowBase = null)
    {
        var rows = new RowIris(rowBase);
        (PairSet a, PairSet b) = (new PairSet(found, directed, rows), new PairSet(gold, directed, rows));
        long inBothGroups = a.GroupOf.Where(member => b.GroupOf.ContainsKey(member.Key))
            .CountBy(member => (member.Value, b.GroupOf[member.Key])).Sum(common => PairsAmong(common.Value));
        return new LinkScore(
            a.Count, b.Count, inBothGroups + a.Loose.Count(pair => b.Loose.Contains(pair) || b.InGroup(pair)) + b.Loose.Count(a.InGroup));
    }

    private static long PairsAmong(long members) => members * (members - 1) / 2;

    /// <summary>Disjoint groups, whose pairs are counted without being listed, and the pairs outside them.</summary>
    private sealed class PairSet
    {
        public PairSet(LinkSet links, bool directed, RowIris rows)
        {
            IEnumerable<(string, string)> pairs = links.Same.Select(link => (rows.Id(link.Left), rows.Id(link.Right)));
            var overlapping = new List<string[]>();
            foreach ((int index, string[] group) in links.Groups.Select(g => g.Select(rows.Id).Distinct().ToArray())
                .OrderByDescending(g => g.Length).Index())
            {
                if (!group.Any(GroupOf.ContainsKey))
                {
                    Array.ForEach(group, member => GroupOf[member] = index);
                    Count += PairsAmong(group.Length);
                }
                else if (!group.All(member => InGroup((group[0], member))))
                {
                    overlapping.Add(group);
                }
            }

            Loose = [.. pairs.Concat(overlapping.SelectMany(group => group.SelectMany((a, i) => group.Skip(i + 1).Select(b => (a, b)))))
                .Where(pair => (directed || pair.Item1 != pair.Item2) && !InGroup(pair))
                .Select(pair => directed || string.CompareOrdinal(pair.Item1, pair.Item2) < 0 ? pair : (pair.Item2, pair.Item1))];
            Count += Loose.Count;
        }

        public Dictionary<string, int> GroupOf { get; } = [];

        public HashSet<(string, string)> Loose { get; }

        public long Count { get; }

        public bool InGroup((string, string) pair) =>
            GroupOf.TryGetValue(pair.Item1, out int a) && GroupOf.TryGetValue(pair.Item2, out int b) && a == b;
    }
}
