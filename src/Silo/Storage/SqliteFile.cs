using System.Buffers.Binary;
using Microsoft.Data.Sqlite;
using RdfDedup.Grains.Storage;
using RdfDedup.Interfaces.Errors;

namespace RdfDedup.Silo.Storage;

/// <summary>Creates and checks the SQLite file of a store.</summary>
internal static class SqliteFile
{
    /// <summary>"RDFD", which marks the file as ours.</summary>
    private const int ApplicationId = 0x52444644;

    // Offsets in SQLite's file header.
    private const int HeaderLength = 100;
    private const int UserVersionOffset = 60;
    private const int ApplicationIdOffset = 68;

    // SQLite's result codes.
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    public static SqliteConnection OpenOrCreate(string path)
    {
        SqliteConnection? connection = null;
        try
        {
            if (!File.Exists(path))
            {
                Create(path);
            }

            CheckHeader(path);
            connection = Connect(path, SqliteOpenMode.ReadWrite);
            CheckIndex(connection, path);
            Execute(connection, "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 67108864");
            return connection;
        }
        catch (Exception e)
        {
            connection?.Dispose();
            if (e is SqliteException sqlite)
            {
                throw Explain(path, sqlite);
            }

            throw;
        }
    }

    public static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        // A full path, because SQLite reads a name that starts with "file:" as a URI.
        var settings = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Mode = mode, Pooling = false };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        return connection;
    }

    public static EngineException Explain(string path, SqliteException e) => e.SqliteErrorCode is Corrupt or NotADatabase
        ? StoreFormat.Damaged(path, e.Message.TrimEnd('.'))
        : new EngineException(ErrorKind.Unavailable, $"{path}: {e.Message} Check the disk's free space and the folder's permissions.");

    /// <summary>Builds the file under another name, so that a crash never leaves half a store and an empty file is always damage.</summary>
    private static void Create(string path)
    {
        if (File.Exists(path + "-wal"))
        {
            throw StoreFormat.Damaged(path, "it is missing, though its write-ahead log is there");
        }

        string draft = path + ".new";
        foreach (string suffix in (string[])["", "-journal", "-wal", "-shm"])
        {
            File.Delete(draft + suffix);
        }

        using (var connection = Connect(draft, SqliteOpenMode.ReadWriteCreate))
        {
            Execute(connection, $"""
                BEGIN;
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {StoreFormat.Version};
                CREATE TABLE records (key TEXT PRIMARY KEY NOT NULL, etag TEXT NOT NULL, bytes BLOB NOT NULL);
                COMMIT;
                PRAGMA journal_mode = WAL;
                """);
        }

        File.Move(draft, path);
    }

    /// <summary>Reads the header without SQLite, which would replay a write-ahead log into a file that we must not touch.</summary>
    private static void CheckHeader(string path)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        using (var file = File.OpenHandle(path, share: FileShare.ReadWrite))
        {
            if (RandomAccess.Read(file, header, 0) < HeaderLength
                || !header.StartsWith("SQLite format 3\0"u8)
                || BinaryPrimitives.ReadInt32BigEndian(header[ApplicationIdOffset..]) != ApplicationId)
            {
                throw StoreFormat.Damaged(path, "it does not start like an rdfdedup store");
            }
        }

        uint version = BinaryPrimitives.ReadUInt32BigEndian(header[UserVersionOffset..]);
        if (version > StoreFormat.Version)
        {
            throw StoreFormat.Newer(path, version);
        }
    }

    /// <summary>
    /// A damaged index would make a record look absent, which no checksum can notice. This compares it with the table without
    /// reading the records' bytes.
    /// </summary>
    private static void CheckIndex(SqliteConnection connection, string path)
    {
        const string Strays = """
            SELECT 1 FROM records AS r NOT INDEXED
            WHERE r.rowid IS NOT (SELECT i.rowid FROM records AS i WHERE i.key = r.key)
            """;
        if (Execute(connection, Strays) is not null)
        {
            throw StoreFormat.Damaged(path, "its index does not match its records");
        }
    }

    private static object? Execute(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}
