namespace RdfDedup.Formats.Writing;

/// <summary>Tells whether two paths lead to one file, through symbolic links, hard links or a file system that ignores case.</summary>
internal static class FileIdentity
{
    public static string FollowLinks(string fullPath) =>
        new FileInfo(fullPath) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : fullPath;

    /// <summary>The input that is this file, or a folder that holds it.</summary>
    public static Input? FindAmong(string fullPath, IEnumerable<Input> inputs)
    {
        var file = new FileInfo(fullPath);
        return file.Exists ? inputs.FirstOrDefault(input => Files(input).Any(path => IsSame(file, path))) : null;
    }

    private static IEnumerable<string> Files(Input input) =>
        Directory.Exists(input.Path) ? Streams.DocumentFinder.FilesUnder(input.Path)
        : input.Path is not null ? [input.Path]
        : input.IsStandardInput && OperatingSystem.IsLinux() ? ["/proc/self/fd/0"]
        : [];

    private static bool IsSame(FileInfo file, string path)
    {
        if (!File.Exists(path) || new FileInfo(FollowLinks(Path.GetFullPath(path))) is not { Exists: true } other
            || other.Length != file.Length || other.LastWriteTimeUtc != file.LastWriteTimeUtc)
        {
            return false;
        }

        // An empty one may be a pipe, and opening that would wait for a writer.
        if (file.Length == 0 || file.FullName == other.FullName)
        {
            return file.FullName == other.FullName;
        }

        // .NET shows no inode. But a lock belongs to the file and not to its name, so it keeps out every other name too.
        try
        {
            using FileStream locked = file.Open(FileMode.Open, FileAccess.Read, FileShare.None);
            using FileStream second = other.Open(FileMode.Open, FileAccess.Read, FileShare.Read);
            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }
}
