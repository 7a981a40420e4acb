using System.CommandLine;
using RdfDedup.Cli.Running;

var root = new RootCommand("Finds duplicate resources in RDF: what is nearly the same, and what is the same real thing.")
{
};

return await CommandRunner.RunAsync(root, args);
