namespace RdfDedup.Formats;

/// <summary>Something to read: a file, a folder, an archive, a stream or a SPARQL endpoint.</summary>
internal sealed class Input
{
    private Input(string name) => Name = name;

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    public string? Path { get; private init; }

    public Uri? Endpoint { get; private init; }

    public Stream? Stream { get; private init; }

    public string? MediaType { get; private init; }

    public bool IsStandardInput { get; private init; }

    /// <summary>Whether other inputs, at other times, are likely to have the same name.</summary>
    public bool IsAnonymous { get; private init; }

    /// <summary>A path, <c>-</c> for standard input, or the http(s) URL of an endpoint.</summary>
    public static Input FromArgument(string argument)
    {
        if (argument == "-")
        {
            return new Input("stdin") { Stream = Console.OpenStandardInput(), IsStandardInput = true, IsAnonymous = true };
        }

        if (!argument.StartsWith("http://", StringComparison.OrdinalIgnoreCase)
            && !argument.StartsWith("https://", StringComparison.OrdinalIgnoreCase))
        {
            return FromPath(argument);
        }

        // The name leaves out the password and the query, which may hold a key: names end up in logs.
        return Uri.TryCreate(argument, UriKind.Absolute, out Uri? url)
            ? new Input(url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)) { Endpoint = url }
            : throw new InputException(argument, "not a valid URL. Give a file or the address of a SPARQL endpoint.");
    }

    /// <summary>A file or a folder, whatever its name looks like.</summary>
    public static Input FromPath(string path) => new(path) { Path = path };

    /// <summary>A stream, which stays open. The name's extension and the media type are hints; the content decides.</summary>
    public static Input FromStream(Stream stream, string name, string? mediaType = null, bool isAnonymous = false) =>
        new(name) { Stream = stream, MediaType = mediaType, IsAnonymous = isAnonymous };

    public override string ToString() => Name;
}
