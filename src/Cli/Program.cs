using System.CommandLine;
using RdfDedup.Cli.Files;
using RdfDedup.Cli.Near;
using RdfDedup.Cli.Running;

var root = new RootCommand("Finds duplicate resources in RDF: what is nearly the same, and what is the same real thing.")
{
    new NearCommand(),
    ConvertCommand.Create(),
    EvalCommand.Create(),
};

return await CommandRunner.RunAsync(root, args);
