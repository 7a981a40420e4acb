using CsCheck;

namespace RdfDedup.Support;

/// <summary>
/// Property tests that draw the same cases on every run. CsCheck's own seed fixes only the first case, which would let a
/// rare failure come and go.
/// </summary>
internal static class Seeded
{
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count, ulong seed = 1)
    {
        var random = new PCG(1, seed);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out Size _));
    }
}
