using System.Security.Cryptography;
using System.Text;
using RdfDedup.Client.Connection;

namespace RdfDedup.Silo.Http.Guarding;

/// <summary>What a caller may do, or what a route needs. Each includes those before it.</summary>
internal enum Access
{
    None,
    Read,
    Write,
}

/// <summary>A caller's standing.</summary>
/// <param name="Access">What it may do.</param>
/// <param name="Key">Which of the configured keys it has, or -1 for none.</param>
internal sealed record Grant(Access Access, int Key = -1);

/// <summary>
/// The configured keys, held and compared as hashes, so that neither their length nor their letters show in the time taken.
/// </summary>
internal sealed class ApiKeys
{
    private const int MinLength = 32;
    private readonly (byte[] Hash, Access Access)[] _keys;

    public ApiKeys(string[] readKeys, string[] writeKeys)
    {
        Check("ReadKeys", readKeys);
        Check("WriteKeys", writeKeys);
        if (readKeys.Intersect(writeKeys).Any())
        {
            throw ClusterSettings.Invalid($"One key is in both {HttpOptions.Section}:ReadKeys and WriteKeys. Give each its own.");
        }

        _keys = [.. readKeys.Select(key => (Hash(key), Access.Read)), .. writeKeys.Select(key => (Hash(key), Access.Write))];
    }

    public bool AreRequired => _keys.Length > 0;

    public Grant Admit(string? key)
    {
        if (!AreRequired)
        {
            return new Grant(Access.Write);
        }

        byte[] hash = Hash(key ?? "");
        int found = Array.FindIndex(_keys, known => CryptographicOperations.FixedTimeEquals(known.Hash, hash));
        return new Grant(found < 0 ? Access.None : _keys[found].Access, found);
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static void Check(string setting, string[] keys)
    {
        if (keys.Any(key => key.Length < MinLength || key.AsSpan().ContainsAnyExceptInRange('!', '~')))
        {
            throw ClusterSettings.Invalid(
                $"Each of {HttpOptions.Section}:{setting} must be {MinLength} or more ASCII characters with no space. "
                + "`openssl rand -hex 32` makes one.");
        }
    }
}
