namespace RdfDedup.Formats.JsonLd;

internal static class JsonLdReader
{
    public static void Read(Stream content, Document document, CancellationToken cancellation) =>
        throw new InputException(document.Name, "JSON-LD cannot be read. Convert it to Turtle.");
}
