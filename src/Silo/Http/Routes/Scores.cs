namespace RdfDedup.Silo.Http.Routes;

internal static class Scores
{
    /// <summary>Resolution computes in single precision, so further digits would be noise.</summary>
    public static double Rounded(double score) => Math.Round(score, 6);
}
