using RdfDedup.Support.Processes;

namespace RdfDedup.Cli.Tests;

/// <summary>What a run of the real program came to.</summary>
internal sealed record Tool(int ExitCode, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static async Task<Tool> RunAsync(params string[] arguments)
    {
        using var process = new ChildProcess(SiloProcess.Tool, arguments);
        process.Input.Close();
        return new Tool(await process.WaitForExitAsync(), process.Output, process.Errors);
    }

    public static async Task<Tool> SucceedAsync(params string[] arguments)
    {
        Tool run = await RunAsync(arguments);
        Assert.True(run.ExitCode == 0, $"Exit {run.ExitCode}: {run.Errors}");
        return run;
    }
}
