using System.Text;
using RdfDedup.Core.Rdf;

namespace RdfDedup.Formats.Turtle;

/// <summary>A node on a <see cref="TermStack"/>; its tag follows its value. The default stands for a triple term.</summary>
internal readonly record struct Term(NodeKind Kind, int Start, int Length, int TagLength = 0);

/// <summary>The bytes of the terms in use: the subjects and predicates of the brackets that are open, and the object being read.</summary>
internal sealed class TermStack(Func<InputException> tooLong)
{
    private byte[] _bytes = new byte[1024];

    public int Top { get; set; }

    public Node this[Term term] => new(term.Kind, _bytes.AsSpan(term.Start, term.Length), _bytes.AsSpan(term.Start + term.Length, term.TagLength));

    public ReadOnlySpan<byte> From(int start) => _bytes.AsSpan(start..Top);

    /// <summary>Makes a term of everything appended since <paramref name="start"/>.</summary>
    public Term Close(NodeKind kind, int start) => new(kind, start, Top - start);

    public Term Push(NodeKind kind, ReadOnlySpan<byte> value)
    {
        Append(value);
        return Close(kind, Top - value.Length);
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        int needed = Top + bytes.Length;
        if (needed > _bytes.Length)
        {
            Array.Resize(ref _bytes, needed > Limits.StatementBytes ? throw tooLong() : Math.Min(2 * needed, Limits.StatementBytes));
        }

        bytes.CopyTo(_bytes.AsSpan(Top));
        Top = needed;
    }

    public void Append(Rune rune)
    {
        Span<byte> bytes = stackalloc byte[4];
        Append(bytes[..rune.EncodeToUtf8(bytes)]);
    }

    public void Append(string text) => Append(Encoding.UTF8.GetBytes(text));
}
