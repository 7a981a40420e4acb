namespace RdfDedup.Core.Decisions;

/// <summary>
/// Derives the threshold within one source. If clustering runs to the end, duplicates join at high scores and unrelated groups at low
/// ones, and each resource counts once however large its entity is. The threshold is the valley between the two.
/// </summary>
internal static class Valley
{
    private const float LowestJoin = 0.2f;

    /// <summary>In hundredths of a score: how far each join is smeared, so that a chance gap is no valley.</summary>
    private const float Smoothing = 4;

    /// <summary>In hundredths: where the threshold is expected before the data is seen, and how loosely. It decides for small or flat data.</summary>
    private const float Expected = 62, Doubt = 15;

    /// <summary>Clusters until only unrelated groups are left.</summary>
    public static List<Edge> Joins(int resources, Edge[] edges) => new Agglomeration(resources, edges).Run((_, _) => LowestJoin);

    public static Rule Derive(IEnumerable<Edge> joins)
    {
        var counts = new int[101];
        foreach (Edge join in joins)
        {
            counts[(int)MathF.Round(join.Score * 100)]++;
        }

        double Cost(int at) => (1 + counts.Select((count, score) => count * Bell((score - at) / Smoothing)).Sum()) / Bell((at - Expected) / Doubt);
        return new Rule(Enumerable.Range(30, 61).MinBy(Cost) / 100f);
    }

    private static double Bell(double x) => Math.Exp(-x * x / 2);
}
