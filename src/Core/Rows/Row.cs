namespace RdfDedup.Core.Rows;

/// <summary>What a spreadsheet knows of a thing: far less than a description does, so what it leaves out is no evidence.</summary>
/// <param name="Name">A name or an id; null where only cells are known.</param>
/// <param name="Cells">Values of other properties.</param>
/// <param name="Types">The types wanted; none means all.</param>
internal sealed record Row(string? Name, Cell[] Cells, string[] Types);

/// <summary>A property, as users name one, and its values: texts, or the ids of resources.</summary>
internal sealed record Cell(string Property, string[] Values);

/// <summary>How well a resource fits a row.</summary>
/// <param name="Score">From 0 to 1.</param>
/// <param name="Name">How alike the names are; null if the row has none.</param>
/// <param name="Cells">How alike each cell is; null where the resource lacks the property.</param>
internal sealed record RowFit(double Score, double? Name, double?[] Cells)
{
    /// <summary>A fit that needs no person to confirm it is closer than a name with a word left out, and clearly closer than any other.</summary>
    private const double LeastSure = 0.87, LeastLead = 0.04;

    public bool IsSureAgainst(RowFit? runnerUp) => Score >= LeastSure && Score - (runnerUp?.Score ?? 0) >= LeastLead;
}
