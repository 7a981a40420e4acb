using System.CommandLine;
using RdfDedup.Cli.Running;
using RdfDedup.Client;

namespace RdfDedup.Cli.Entities;

/// <summary>How commands wait for a collection's entities to catch up with its writes.</summary>
internal static class Waiting
{
    public static Option<bool> Option(string description = "In a resolved collection, return before the entities are updated.") =>
        new("--no-wait") { Description = description };

    public static async Task<EntityStatus> UntilCurrentAsync(RdfCollection collection, CancellationToken cancellation)
    {
        using var progress = new ProgressLine();
        return await collection.WaitForEntitiesAsync(progress, cancellation);
    }

    /// <summary>Waits and reports, if the collection has entities. The write stands whatever happens here.</summary>
    public static async Task AfterWriteAsync(RdfCollection collection, CancellationToken cancellation)
    {
        if (await collection.GetEntityStatusAsync(cancellation) is { IsResolved: true } or { Running: not null })
        {
            Terminal.Say(Describe(await UntilCurrentAsync(collection, cancellation)));
        }
    }

    public static string Describe(EntityStatus status) =>
        $"{Terminal.Count(status.Resources, "resource")} in {Terminal.Count(status.Entities, "entity", "entities")}";
}
