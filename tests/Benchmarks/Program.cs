using RdfDedup.Benchmarks.Collective;

if (args is ["collective"])
{
    await CollectiveExperiment.RunAsync(Console.Out);
    return 0;
}

await Console.Error.WriteLineAsync("Usage: dotnet run -c Release --project tests/Benchmarks -- collective");
return 2;
