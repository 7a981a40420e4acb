using RdfDedup.Core.Context;
using RdfDedup.Core.Portraits;
using RdfDedup.Core.Scoring;

namespace RdfDedup.Core.Resolution;

/// <summary>Keeps those of a resource's candidates that training could still turn into a match, or that are its nearest rivals.</summary>
internal static class Shortlist
{
    private const int Rivals = 5;
    private const float Hopeless = 0.1f, Plausible = 0.3f;

    /// <summary>The kept pairs, best first, with <paramref name="portrait"/> on the left.</summary>
    public static IEnumerable<ScoredPair> Of(Portrait portrait, IEnumerable<Portrait> candidates, Scorer scorer)
    {
        List<ScoredPair> pairs = [.. candidates.Select(other => new ScoredPair(portrait.Key, other.Key, scorer.Score(portrait, other)))];
        pairs.Sort(static (a, b) => (b.Score, a.Right).CompareTo((a.Score, b.Right)));
        return pairs.TakeWhile((pair, rank) => pair.Score >= (rank < Rivals ? Hopeless : Plausible));
    }
}
