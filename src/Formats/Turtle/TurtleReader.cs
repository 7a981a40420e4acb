using System.Runtime.CompilerServices;
using RdfDedup.Core.Rdf;
using RdfDedup.Formats.Text;

namespace RdfDedup.Formats.Turtle;

/// <summary>Reads Turtle and TriG, and the N-Triples and N-Quads that they grew from, as a stream.</summary>
internal sealed class TurtleReader
{
    private readonly TextWindow _text;
    private readonly Document _document;
    private readonly TermStack _terms;
    private readonly Scanner _scanner;
    private readonly Dialect _dialect;
    private readonly TermReader _reader;
    private readonly Term _type, _first, _rest, _nil;
    private Term _graph;
    private bool _inBlock;
    private int _depth;
    private long _statementStart;
    private bool _wasTurtle;
    private bool _propertyAtMargin;

    public TurtleReader(TextWindow text, InputFormat format, Document document)
    {
        (_text, _document) = (text, document);
        _terms = new TermStack(() => document.TooLong(text.Here));
        _scanner = new Scanner(text, _terms, document);
        _dialect = new Dialect(format, document.Options, _scanner);
        _reader = new TermReader(text, _scanner, _terms, document, _dialect);
        _type = _terms.Push(NodeKind.Iri, "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"u8);
        _first = _terms.Push(NodeKind.Iri, "http://www.w3.org/1999/02/22-rdf-syntax-ns#first"u8);
        _rest = _terms.Push(NodeKind.Iri, "http://www.w3.org/1999/02/22-rdf-syntax-ns#rest"u8);
        _nil = _terms.Push(NodeKind.Iri, "http://www.w3.org/1999/02/22-rdf-syntax-ns#nil"u8);
    }

    // A line of garbage can look like Turtle for a few tokens. That must not change how the lines after it are read.
    private bool IsInPlainLine => !_dialect.IsTurtle || (!_wasTurtle && !_inBlock && _scanner.LineStart <= _statementStart);

    public void Read()
    {
        var plainLines = new PlainLineReader(_text, _document, _dialect.AllowsQuads);
        while (_scanner.Next() >= 0)
        {
            if (!_dialect.IsTurtle)
            {
                plainLines.Read();
            }

            if (_scanner.Next() >= 0)
            {
                ReadOrSkipStatement();
            }
        }
    }

    private void ReadOrSkipStatement()
    {
        (int top, long start) = (_terms.Top, _text.Offset);
        (_statementStart, _wasTurtle) = (start, _dialect.IsTurtle);
        try
        {
            if (_inBlock || !_reader.TryReadDirective())
            {
                ReadStatement();
            }
        }
        catch (SyntaxException error)
        {
            _document.Skip(error.Place, error.Message);
            if (IsInPlainLine)
            {
                _dialect.ReturnToLines();

                // If the fault is that the line ended early, the next one is a statement in its own right.
                if (!_scanner.AtLineStart || _text.Offset == start)
                {
                    _text.SkipLine();
                }
            }
            else
            {
                Recovery.SkipStatement(_text, _inBlock, _depth, stopAtSemicolon: false);
                _text.Advance(_text.Offset == start ? 1 : 0);
            }
        }

        (_terms.Top, _depth) = (top, 0);
    }

    private void ReadStatement()
    {
        bool mayOpenBlock = !_inBlock && _dialect.AllowsGraphBlocks;
        if (mayOpenBlock && _scanner.Next() == '{')
        {
            ReadGraphBlock(default);
            return;
        }

        bool mustOpenBlock = mayOpenBlock && _scanner.TryKeyword("GRAPH"u8, anyCase: true);
        int opening = _scanner.Next();
        (Term subject, bool standsAlone) = ReadSubject();
        if (mayOpenBlock && !standsAlone && opening != '(' && _scanner.Next() == '{')
        {
            ReadGraphBlock(subject);
            return;
        }

        if (mustOpenBlock)
        {
            throw _scanner.Expected("a graph name and '{'");
        }

        bool isOpen = (standsAlone && _scanner.Next() is '.' or '}') || ReadOrSkipProperties(subject);
        if (isOpen && !_scanner.TryTake('.') && !(_inBlock && _scanner.Next() == '}'))
        {
            throw _scanner.Expected("'.'", afterLastToken: true);
        }
    }

    private (Term Subject, bool StandsAlone) ReadSubject()
    {
        int next = _scanner.Next();
        if (next == '[')
        {
            return (ReadBrackets(out bool hasProperties), hasProperties);
        }

        bool isTripleTerm = next == '<' && _text.Peek(1) == '<';
        return (next == '(' || isTripleTerm ? ReadObject() : _reader.ReadResource("a subject"), isTripleTerm);
    }

    private void ReadGraphBlock(Term name)
    {
        _dialect.UseTurtle("a graph in braces");
        _text.Advance(1);
        (_graph, _inBlock) = (name, true);
        while (_scanner.Next() is not ('}' or -1))
        {
            ReadOrSkipStatement();
        }

        (_graph, _inBlock) = (default, false);
        if (!_scanner.TryTake('}'))
        {
            throw _scanner.Expected("'}'");
        }
    }

    /// <summary>Reads a statement's properties. A lenient read loses only the bad one, and goes on after the next semicolon.</summary>
    /// <returns>Whether the statement's final dot is still to come.</returns>
    private bool ReadOrSkipProperties(Term subject)
    {
        for (int top = _terms.Top; ; (_terms.Top, _depth) = (top, 0))
        {
            try
            {
                ReadProperties(subject);
                return true;
            }
            catch (SyntaxException error) when (!IsInPlainLine)
            {
                _document.Skip(error.Place, error.Message);

                // Where the margin shows that a dot was forgotten, the properties that follow belong to another subject.
                if (!Recovery.SkipStatement(_text, _inBlock, _depth, stopAtSemicolon: !_scanner.AtLineStart && !_propertyAtMargin))
                {
                    return false;
                }

                if (!TakeSemicolons(any: true))
                {
                    return true;
                }
            }
        }
    }

    private void ReadProperties(Term subject)
    {
        int top = _terms.Top;
        do
        {
            _terms.Top = top;
            RequireSameLine();
            _propertyAtMargin = _scanner.Next() >= 0 && _text.Offset == _scanner.LineStart;
            Term predicate = ReadPredicate();
            int predicateTop = _terms.Top;
            do
            {
                _terms.Top = predicateTop;
                RequireSameLine();
                ReadValue(subject, predicate);
            }
            while (TryTakeTurtle(',', "a list of objects"));
        }
        while (TakeSemicolons());
    }

    // Where every line has been a statement, one that stops short must not be completed with the terms of the next.
    private void RequireSameLine()
    {
        if (!_dialect.IsTurtle && _scanner.Next() >= 0 && _scanner.OnNewLine)
        {
            if (Recovery.StartsWholeLine(_text))
            {
                throw _scanner.Expected("the rest of the statement", afterLastToken: true);
            }

            _dialect.UseTurtle("a statement over several lines");
        }
    }

    private Term ReadPredicate()
    {
        if (!_scanner.TryKeyword("a"u8))
        {
            return _reader.ReadIri("a predicate");
        }

        _dialect.UseTurtle("the keyword 'a'");
        return _type;
    }

    private void ReadValue(Term subject, Term predicate)
    {
        Term value = ReadObject();
        Term graph = _graph;
        if (_depth == 0 && _dialect.AllowsQuads && _scanner.Next() is '<' or '_' && !_scanner.OnNewLine)
        {
            graph = _reader.ReadResource("a graph name");
            if (_scanner.Next() != '.')
            {
                throw _scanner.Expected("'.'", afterLastToken: true);
            }
        }

        // Only the punctuation shows that the object was whole: "say "no"" must not be read as "say ".
        if (_scanner.Next() is not ('.' or ',' or ';' or ']' or '}' or '~' or '{' or '|')
            || (!_dialect.IsTurtle && !Recovery.FitsAfterObject(_text)))
        {
            throw _scanner.Expected(_depth > 0 ? "',', ';' or ']'" : _dialect.IsTurtle ? "',', ';' or '.'" : "'.'", afterLastToken: true);
        }

        Emit(subject, predicate, value, graph);
        ReadAnnotations();
    }

    private void ReadAnnotations()
    {
        while (true)
        {
            if (TryReadReifier())
            {
                _document.SkipTripleTerm(_text.Here);
            }
            else if (_scanner.TryTake("{|"u8))
            {
                _dialect.UseTurtle("an annotation");
                Enter();
                ReadProperties(default);
                Leave("|}"u8, "'|}'");
            }
            else
            {
                return;
            }
        }
    }

    private bool TryReadReifier()
    {
        bool found = _scanner.TryTake('~');
        if (found && _scanner.Next() is not ('.' or ',' or ';' or ']' or '}' or '{' or '|' or '~' or '>'))
        {
            ReadObject();
        }

        return found;
    }

    private Term ReadObject() => _scanner.Next() switch
    {
        '[' => ReadBrackets(out _),
        '(' => ReadCollection(),
        '<' when _text.Peek(1) == '<' => ReadTripleTerm(),
        _ => _reader.ReadObject(),
    };

    private Term ReadBrackets(out bool hasProperties)
    {
        TryTakeTurtle('[', "a blank node in brackets");
        Enter();
        Term node = _terms.Push(NodeKind.Blank, _document.Labels.Fresh());
        hasProperties = _scanner.Next() != ']';
        if (hasProperties)
        {
            ReadProperties(node);
        }

        Leave("]"u8, "']'");
        return node;
    }

    private Term ReadCollection()
    {
        TryTakeTurtle('(', "a collection");
        Enter();
        Term head = _scanner.Next() == ')' ? _nil : _terms.Push(NodeKind.Blank, _document.Labels.Fresh());
        int top = _terms.Top;
        for (Term cell = head; cell != _nil;)
        {
            Emit(cell, _first, ReadObject(), _graph);
            byte[]? next = _scanner.Next() == ')' ? null : _document.Labels.Fresh();
            Emit(cell, _rest, next is null ? _nil : _terms.Push(NodeKind.Blank, next), _graph);
            _terms.Top = top;
            cell = next is null ? _nil : _terms.Push(NodeKind.Blank, next);
        }

        Leave(")"u8, "')'");
        return head;
    }

    private Term ReadTripleTerm()
    {
        _text.Advance(2);
        bool inParentheses = _text.TryTake('(');
        Enter();
        ReadObject();
        ReadPredicate();
        ReadObject();
        TryReadReifier();
        Leave(inParentheses ? ")>>"u8 : ">>"u8, "the end of the triple term");
        return default;
    }

    /// <summary>Takes any semicolons, and tells whether another property follows them.</summary>
    private bool TakeSemicolons(bool any = false)
    {
        while (TryTakeTurtle(';', "a list of properties"))
        {
            any = true;
        }

        return any && _scanner.Next() is not ('.' or ']' or '}' or '|');
    }

    private bool TryTakeTurtle(char punctuation, string construct)
    {
        if (_scanner.Next() != punctuation)
        {
            return false;
        }

        _dialect.UseTurtle(construct);
        return _text.TryTake(punctuation);
    }

    private void Enter()
    {
        if (++_depth > Limits.Nesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw _document.TooDeep(_text.Here, _depth - 1);
        }
    }

    private void Leave(ReadOnlySpan<byte> closing, string expected) =>
        _depth -= _scanner.TryTake(closing) ? 1 : throw _scanner.Expected(expected);

    private void Emit(Term subject, Term predicate, Term value, Term graph)
    {
        if (subject.Kind == NodeKind.None || value.Kind == NodeKind.None)
        {
            _document.SkipTripleTerm(_text.Here);
            return;
        }

        _document.Add(new Statement(_terms[subject], _terms[predicate].Value, _terms[value], _terms[graph]));
    }
}
