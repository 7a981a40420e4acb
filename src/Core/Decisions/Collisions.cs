namespace RdfDedup.Core.Decisions;

/// <summary>
/// Derives a link's threshold and cardinality from how its pairs collide. Going from the best pair down, a true pair finds both of its
/// resources free, while a chance pair runs into a taken one about as often as resources are taken. So the pairs that collide tell how
/// many of those that did not are chance too, and the threshold is where chance pairs start to outnumber true ones.
/// </summary>
internal static class Collisions
{
    private const int Bands = 50;

    /// <summary>Further partners are the rule, and no accident, once there is one for every five first partners.</summary>
    private const float Common = 0.2f;

    /// <summary>Look-alikes come in clumps, so chance pairs collide more often than if they fell at random.</summary>
    private const float Clumping = 0.7f;

    private const float Lowest = 0.1f;

    /// <param name="edges">One family's pairs, best first.</param>
    /// <param name="lefts">How many resources the family has on the left.</param>
    /// <param name="rights">How many on the right.</param>
    /// <param name="oneToOne">The user has ruled out further partners.</param>
    public static Rule Derive(IReadOnlyList<Edge> edges, int lefts, int rights, bool oneToOne)
    {
        var rule = new Rule(Cut(Sweep(edges, lefts, rights, Arrival.BothFree), Arrival.BothFree, Arrival.BothFree).Threshold);
        double mostExtra = 0;
        foreach (Arrival again in (ReadOnlySpan<Arrival>)(oneToOne ? [] : [Arrival.LeftTaken, Arrival.RightTaken]))
        {
            Band[] open = Sweep(edges, lefts, rights, again);
            (float first, double firsts) = Cut(open, Arrival.BothFree, again);
            (float further, double extra) = Cut(open, again, again);

            // Further partners have to be common, and as good as first ones: the variants of a product are common too, but they score less.
            int typical = Typical(open, first);
            bool isRule = extra >= Common * firsts && Count(open, typical, again) > Common * Count(open, typical, Arrival.BothFree);
            if (isRule && extra > mostExtra)
            {
                mostExtra = extra;
                rule = again == Arrival.LeftTaken ? new Rule(Math.Min(first, further), LeftAgain: further) : new Rule(Math.Min(first, further), RightAgain: further);
            }
        }

        return rule;
    }

    private static Band[] Sweep(IReadOnlyList<Edge> edges, int lefts, int rights, Arrival alsoAllowed)
    {
        Band[] bands = [.. Enumerable.Range(0, Bands + 1).Select(_ => new Band())];
        HashSet<int> takenLeft = [], takenRight = [];
        foreach (Edge edge in edges)
        {
            Band band = bands[(int)(edge.Score * Bands)];
            var arrival = (Arrival)((takenLeft.Contains(edge.Left) ? 1 : 0) | (takenRight.Contains(edge.Right) ? 2 : 0));
            double left = (takenLeft.Count + 0.5) / (lefts + 1), right = (takenRight.Count + 0.5) / (rights + 1);
            band.Seen[(int)arrival]++;
            band.Chance[(int)Arrival.BothFree] += (1 - left) * (1 - right);
            band.Chance[(int)Arrival.LeftTaken] += left * (1 - right);
            band.Chance[(int)Arrival.RightTaken] += (1 - left) * right;
            band.Chance[(int)Arrival.BothTaken] += left * right;
            if (arrival == Arrival.BothFree || arrival == alsoAllowed)
            {
                takenLeft.Add(edge.Left);
                takenRight.Add(edge.Right);
            }
        }

        return bands;
    }

    /// <summary>The threshold that gives the most true pairs of one kind of arrival in excess of chance ones, and that many true pairs.</summary>
    private static (float Threshold, double Matches) Cut(Band[] bands, Arrival kind, Arrival alsoAllowed)
    {
        double gain = 0, bestGain = 0, matches = 0, bestMatches = 0;
        float threshold = Rule.Certain;
        for (int i = Bands; i >= 0; i--)
        {
            float score = (float)i / Bands;
            double seen = bands[i].Seen[(int)kind], chance = Math.Min(seen, Clumping * bands[i].ByChance(kind, alsoAllowed));
            gain += seen - (2 * chance);
            matches += seen - chance;

            // A handful of pairs cannot collide, so they show nothing, and a low threshold has to be earned.
            if (score < Lowest + (0.4 * 10 / (10 + matches)))
            {
                break;
            }

            if (score >= Rule.Certain || gain >= bestGain)
            {
                (threshold, bestGain, bestMatches) = (Math.Min(score, Rule.Certain), gain, matches);
            }
        }

        return (threshold, bestMatches);
    }

    /// <summary>The band that three quarters of the first partners reach.</summary>
    private static int Typical(Band[] bands, float threshold)
    {
        double firsts = Count(bands, (int)MathF.Round(threshold * Bands), Arrival.BothFree);
        return Enumerable.Range(0, Bands + 1).Last(band => Count(bands, band, Arrival.BothFree) >= 0.75 * firsts);
    }

    private static int Count(Band[] bands, int from, Arrival kind) => bands.Skip(from).Sum(band => band.Seen[(int)kind]);

    private enum Arrival
    {
        BothFree,
        LeftTaken,
        RightTaken,
        BothTaken,
    }

    /// <summary>The pairs in a narrow range of scores: how they arrived, and how chance pairs would have.</summary>
    private sealed class Band
    {
        public int[] Seen { get; } = new int[4];

        public double[] Chance { get; } = new double[4];

        public double ByChance(Arrival kind, Arrival alsoAllowed)
        {
            Arrival[] refused = [.. Enum.GetValues<Arrival>().Except([Arrival.BothFree, alsoAllowed])];
            int collided = refused.Sum(arrival => Seen[(int)arrival]);
            return collided == 0 ? 0 : collided * Chance[(int)kind] / refused.Sum(arrival => Chance[(int)arrival]);
        }
    }
}
