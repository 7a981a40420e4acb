namespace RdfDedup.Core.Context;

/// <summary>Two resources and how alike they are.</summary>
internal readonly record struct ScoredPair(ulong Left, ulong Right, float Score);
