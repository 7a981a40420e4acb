using System.Numerics;
using RdfDedup.Client;
using RdfDedup.Core.Descriptions;
using RdfDedup.Core.Indexing;
using RdfDedup.Core.Rdf;
using RdfDedup.Silo.Hosting;

namespace RdfDedup.Cli.Running;

/// <summary>Files loaded into a collection that lasts as long as the process.</summary>
/// <param name="Collection">The collection.</param>
/// <param name="Statements">How many statements were read.</param>
/// <param name="Prefixes">The prefixes that the files declare.</param>
internal sealed record OneOff(RdfCollection Collection, long Statements, IReadOnlyDictionary<string, string> Prefixes)
{
    private const int ResourcesPerSlice = 16_384, FewestSlices = 4, MostSlices = 32;

    /// <summary>Reads while a silo starts, then stores what was read.</summary>
    /// <param name="sides">One source, or the left and the right of a link, whose resources stay apart even where their ids are equal.</param>
    /// <param name="options">The collection's options. Its slices are chosen here, to suit the input.</param>
    /// <param name="progress">Where progress is shown.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static async Task<OneOff> LoadAsync(IReadOnlyList<RdfSource> sides, CollectionOptions options, ProgressLine progress, CancellationToken cancellation)
    {
        // The silo is never stopped: it holds nothing that outlasts the process, and stopping takes time.
        Task<EmbeddedSilo> starting = Task.Run(() => EmbeddedSilo.StartAsync(cancellation: cancellation), cancellation);
        var inputs = new List<LoadedInput>();
        foreach (RdfSource side in sides)
        {
            inputs.Add(await LoadedInput.ReadAsync(side, new DescriptionCollector((byte)inputs.Count), progress, cancellation));
        }

        foreach (string predicate in options.Ignore.Where(name => !inputs.Exists(input => input.Uses(new NamePattern(LoadedInput.Expand([name], inputs))))))
        {
            Terminal.Warn($"--ignore {predicate} matches no predicate in the input.");
        }

        int subjects = inputs.Sum(input => input.Collected.Subjects.Count);
        var sized = new CollectionOptions
        {
            Terms = options.Terms,
            Depth = options.Depth,
            Ignore = LoadedInput.Expand(options.Ignore, inputs),
            Types = LoadedInput.Expand(options.Types, inputs),
            Slices = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(subjects / ResourcesPerSlice, Math.Min(MostSlices, Math.Max(FewestSlices, Environment.ProcessorCount)), MostSlices)),
        };
        RdfCollection collection = await (await starting.WaitAsync(cancellation)).Client.CreateCollectionAsync("input", sized, cancellation);
        foreach (LoadedInput input in inputs)
        {
            await collection.AddAsync(input.Collected, new AddOptions { Progress = progress }, cancellation);
        }

        await CheckTypesAsync(collection, [.. options.Types.Select(type => LoadedInput.Expand([type], inputs))], cancellation);
        return new OneOff(
            collection,
            inputs.Sum(input => input.Report.Statements),
            inputs.SelectMany(input => input.Report.Prefixes).DistinctBy(prefix => prefix.Key).ToDictionary());
    }

    /// <summary>Refuses a <c>--type</c> that no resource has, listing those that exist. Each type comes as its spellings, the user's last.</summary>
    public static async Task CheckTypesAsync(RdfCollection collection, IReadOnlyList<string[]> types, CancellationToken cancellation)
    {
        const int MostListed = 30;
        TypeCount[] existing = types.Count == 0 ? [] : await collection.CountTypesAsync(cancellation);
        foreach (string[] spellings in types)
        {
            var pattern = new NamePattern(spellings);
            if (!existing.Any(count => pattern.Matches(System.Text.Encoding.UTF8.GetBytes(count.Type))))
            {
                throw new CommandException($"--type {spellings[^1]} matches no resource. " + (existing.Length == 0
                    ? "No resource has an rdf:type, so leave --type out."
                    : "The types that exist are:"
                        + string.Concat(existing.Take(MostListed).Select(count => $"\n  {count.Type} ({Terminal.Count(count.Resources, "resource")})"))
                        + (existing.Length > MostListed ? $"\n  and {Terminal.Count(existing.Length - MostListed, "rarer type")}" : "")));
            }
        }
    }
}
