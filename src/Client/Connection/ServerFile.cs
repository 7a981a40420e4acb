using System.Net;
using RdfDedup.Interfaces.Errors;

namespace RdfDedup.Client.Connection;

/// <summary>
/// How a running <c>serve --data DIR</c> is found: a file in DIR with its gateway and its key. Only the owner can read it, so
/// the server is open to those who could open the store anyway.
/// </summary>
internal sealed class ServerFile(IPEndPoint gateway, string key)
{
    public IPEndPoint Gateway { get; } = gateway;

    public string Key { get; } = key;

    public static ServerFile? Read(string directory)
    {
        try
        {
            string[] lines = File.ReadAllText(PathIn(directory)).Split('\n', 2);
            return lines is [string gateway, string key] && IPEndPoint.TryParse(gateway, out var endpoint) ? new(endpoint, key) : null;
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public static ServerFile Require(string directory) => Read(directory)
        ?? throw new EngineException(ErrorKind.Unavailable, $"No server is running there. Start `rdfdedup serve --data {directory}`.");

    public static void Delete(string directory) => File.Delete(PathIn(directory));

    public void Write(string directory)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        // Renamed into place, so that no reader sees half of it.
        string draft = PathIn(directory) + ".new";
        File.Delete(draft);
        using (var writer = new StreamWriter(draft, options))
        {
            writer.Write($"{Gateway}\n{Key}");
        }

        File.Move(draft, PathIn(directory), overwrite: true);
    }

    private static string PathIn(string directory) => Path.Combine(directory, "server");
}
