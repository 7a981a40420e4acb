using RdfDedup.Formats.Text;

namespace RdfDedup.Formats;

/// <summary>Input that cannot be read. The message is whole: the place, the cause and the way out.</summary>
internal sealed class InputException(string place, string problem, Exception? inner = null)
    : Exception(Printable.Escape($"{place}: {problem}"), inner);
