namespace RdfDedup.Client;

/// <summary>How far long work has come.</summary>
/// <param name="Stage">What is being done, in words for people.</param>
/// <param name="Done">The steps of this stage that are done.</param>
/// <param name="Total">The steps that it has, or 0 where that is not known.</param>
public sealed record ProgressReport(string Stage, long Done, long Total);
