using System.Globalization;

namespace RdfDedup.Core.Entities;

/// <summary>An entity's number as people and programs see it: <c>e12</c>.</summary>
internal static class EntityIds
{
    public static string Of(int entity) => string.Create(CultureInfo.InvariantCulture, $"e{entity}");

    /// <summary>Null for text that is not an entity's id.</summary>
    public static int? Parse(string id) =>
        id is ['e', not '0', ..] && int.TryParse(id.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out int entity)
            ? entity
            : null;
}
