using RdfDedup.Benchmarks.Collective;
using RdfDedup.Benchmarks.Recall;

if (args is ["collective"])
{
    await CollectiveExperiment.RunAsync(Console.Out);
    return 0;
}

if (args is ["recall", string file, string type, string chart])
{
    await RecallExperiment.RunAsync(file, type, chart, Console.Out);
    return 0;
}

await Console.Error.WriteLineAsync("Usage: dotnet run -c Release --project tests/Benchmarks -- collective | recall FILE TYPE CHART.png");
return 2;
