using RdfDedup.Formats.Text;

namespace RdfDedup.Formats.Turtle;

/// <summary>A fault that spoils one statement. It never leaves the reader, which either skips the statement or stops.</summary>
internal sealed class SyntaxException(Place place, string cause) : Exception(cause)
{
    public Place Place { get; } = place;
}
