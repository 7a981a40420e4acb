using RdfDedup.Support.Processes;
using Xunit;

namespace RdfDedup.Support;

/// <summary>What a run of the real program came to.</summary>
internal sealed record Tool(int ExitCode, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static Task<Tool> RunAsync(params string[] arguments) => RunAsync(environment: null, arguments);

    public static async Task<Tool> RunAsync(IReadOnlyDictionary<string, string>? environment, params string[] arguments)
    {
        using var process = new ChildProcess(SiloProcess.Tool, arguments, environment);
        process.Input.Close();
        return new Tool(await process.WaitForExitAsync(), process.Output, process.Errors);
    }

    public static Task<Tool> SucceedAsync(params string[] arguments) => SucceedAsync(environment: null, arguments);

    public static async Task<Tool> SucceedAsync(IReadOnlyDictionary<string, string>? environment, params string[] arguments)
    {
        Tool run = await RunAsync(environment, arguments);
        Assert.True(run.ExitCode == 0, $"Exit {run.ExitCode}: {run.Errors}");
        return run;
    }
}
