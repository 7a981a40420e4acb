using System.Text;
using System.Xml;

namespace RdfDedup.Formats.RdfXml;

/// <summary>The content of an element as exclusive canonical XML, which is what <c>parseType="Literal"</c> stands for.</summary>
internal static class XmlLiteral
{
    /// <summary>Reads from the element's start to its end.</summary>
    public static string Read(XmlSource xml, Document document)
    {
        XmlReader reader = xml.Reader;
        var text = new StringBuilder();
        var declared = new List<(int Depth, string Prefix, string Namespace)> { (0, "", ""), (0, "xml", RdfXmlElement.XmlNamespace) };
        int depth = reader.Depth;
        for (bool open = !reader.IsEmptyElement; open && xml.Read() && reader.Depth > depth;)
        {
            _ = reader.NodeType switch
            {
                XmlNodeType.Element => AppendStartTag(xml, text, declared),
                XmlNodeType.EndElement => text.Append("</").Append(reader.Name).Append('>'),
                XmlNodeType.Comment => text.Append("<!--").Append(xml.Value).Append("-->"),
                XmlNodeType.ProcessingInstruction => text.Append("<?").Append($"{reader.Name} {xml.Value}".TrimEnd()).Append("?>"),
                _ => AppendEscaped(text, xml.Value, "&<>\r"),
            };
            if (text.Length > Limits.StatementBytes)
            {
                throw document.TooLong(xml.Here);
            }
        }

        return text.ToString();
    }

    private static StringBuilder AppendStartTag(
        XmlSource xml, StringBuilder text, List<(int Depth, string Prefix, string Namespace)> declared)
    {
        XmlReader reader = xml.Reader;
        var used = new SortedDictionary<string, string>(StringComparer.Ordinal) { [reader.Prefix] = reader.NamespaceURI };
        var attributes = new SortedDictionary<string, (string Name, string Value)>(StringComparer.Ordinal);
        while (reader.MoveToNextAttribute())
        {
            if (reader.NamespaceURI != RdfXmlElement.XmlnsNamespace)
            {
                attributes[$"{reader.NamespaceURI} {reader.LocalName}"] = (reader.Name, xml.Value);
                if (reader.Prefix.Length > 0)
                {
                    used[reader.Prefix] = reader.NamespaceURI;
                }
            }
        }

        reader.MoveToElement();
        declared.RemoveAll(entry => entry.Depth >= reader.Depth);
        KeyValuePair<string, string>[] fresh =
            [.. used.Where(use => declared.FindLast(entry => entry.Prefix == use.Key).Namespace != use.Value)];
        declared.AddRange(fresh.Select(use => (reader.Depth, use.Key, use.Value)));
        text.Append('<').Append(reader.Name);
        foreach ((string name, string value) in fresh.Select(use => (use.Key.Length > 0 ? $"xmlns:{use.Key}" : "xmlns", use.Value))
            .Concat(attributes.Values))
        {
            AppendEscaped(text.Append(' ').Append(name).Append("=\""), value, "&<\"\t\n\r").Append('"');
        }

        return text.Append(reader.IsEmptyElement ? $"></{reader.Name}>" : ">");
    }

    private static StringBuilder AppendEscaped(StringBuilder text, string value, string special)
    {
        foreach (char c in value)
        {
            _ = !special.Contains(c, StringComparison.Ordinal) ? text.Append(c)
                : text.Append(c switch { '&' => "&amp;", '<' => "&lt;", '>' => "&gt;", '"' => "&quot;", _ => $"&#x{(int)c:X};" });
        }

        return text;
    }
}
