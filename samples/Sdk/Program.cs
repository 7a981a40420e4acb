// Keeps a news feed in a running `rdfdedup serve --data DIR`, and checks an incoming story against it.
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RdfDedup.Client;
using VDS.RDF;
using VDS.RDF.Parsing;

if (args is not [string dataFolder, string newsFile])
{
    Console.Error.WriteLine("Usage: Sdk DIR samples/news.ttl");
    return 2;
}

HostApplicationBuilder builder = Host.CreateApplicationBuilder();
builder.Logging.SetMinimumLevel(LogLevel.Error);
builder.Services.AddRdfDedupClient(options => options.DataDirectory = dataFolder);
using IHost host = builder.Build();
await host.StartAsync();

RdfCollection news = await host.Services.GetRequiredService<RdfDedupClient>()
    .CreateCollectionAsync("news", new CollectionOptions { Types = ["schema:NewsArticle"] });
AddResult added = await news.AddAsync(RdfSource.FromFiles(newsFile));
Console.WriteLine($"Stored {added.Resources} resources.");

await foreach (IReadOnlyList<Resource> group in news.FindNearGroupsAsync())
{
    Console.WriteLine($"{group.Count} versions of: {group[0].Label}");
}

using var incoming = new Graph();
incoming.LoadFromString("""<https://news.example/incoming> <http://schema.org/headline> "Ferry fares to rise" .""", new TurtleParser());
await foreach (NearPair pair in news.QueryDescriptionsAsync(RdfSource.FromGraph(incoming), new NearOptions { Top = 1 }))
{
    Console.WriteLine($"Closest to the incoming story: {pair.Right.Label}");
}

await host.StopAsync();
return 0;
