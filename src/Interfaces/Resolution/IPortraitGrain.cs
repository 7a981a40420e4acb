using RdfDedup.Core.Context;
using RdfDedup.Core.Decisions;
using RdfDedup.Core.Indexing;
using RdfDedup.Core.Portraits;
using RdfDedup.Core.Resolution;
using RdfDedup.Core.Scoring;

namespace RdfDedup.Interfaces.Resolution;

/// <summary>
/// The portraits of one slice's resources during one run of a resolution. The key is <c>collection/run/slice</c>. Each call does a
/// bounded batch, in the order given here. An activation that was not opened has lost its work, and says so.
/// </summary>
[Alias("portraits")]
internal interface IPortraitGrain : IGrainWithStringKey
{
    [Alias("open")]
    Task OpenAsync(CollectionSettings settings, ResolutionRequest request);

    [Alias("enrol")]
    Task<Enrolment> EnrolAsync(ulong from);

    [Alias("survey")]
    Task<Survey> SurveyAsync([Immutable] ulong[] keys, Classes classes, Reach reach);

    [Alias("adopt")]
    Task AdoptAsync(Vocabulary vocabulary, Reach reach);

    /// <summary>Paints resources and posts their clues.</summary>
    [Alias("paint")]
    Task<Batch<Participant>> PaintAsync([Immutable] ulong[] keys);

    /// <summary>Finds and scores the candidates of some painted resources.</summary>
    [Alias("search")]
    Task<Batch<ScoredPair>> SearchAsync([Immutable] ulong[] keys, Weights weights);

    /// <summary>Scores pairs whose left resource is in this slice.</summary>
    [Alias("score")]
    Task<Batch<ScoredPair>> ScoreAsync(Batch<ScoredPair> pairs, Weights weights);

    [Alias("portraits")]
    Task<Batch<Portrait>> GetPortraitsAsync([Immutable] ulong[] keys);

    [Alias("close")]
    Task CloseAsync();
}
