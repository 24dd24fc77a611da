using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace SpecializedDG.Compilation;

/// <summary>
/// A folder of compiled kernels. An entry is a checksum followed by the assembly. The cache only ever saves time:
/// whatever goes wrong with it, the kernels are compiled again.
/// </summary>
/// <param name="folder">Null stores nothing.</param>
/// <param name="capacity">The number of entries beyond which the oldest are deleted.</param>
public sealed class KernelCache(string? folder, int capacity = 1000)
{
    private const string Extension = ".sdg-kernels";

    // A compilation takes seconds, so a process that holds the lock for this long is stuck.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    // Short beside a compilation.
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    /// <summary>The cache in <c>SDG_CACHE</c>, or else in the user's cache folder.</summary>
    public static KernelCache ForUser()
    {
        if (Environment.GetEnvironmentVariable("SDG_CACHE") is { Length: > 0 } chosen)
        {
            return new(chosen);
        }

        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var root = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } xdg && Path.IsPathRooted(xdg) ? xdg
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        return new(Path.IsPathRooted(root) ? Path.Combine(root, "sdg") : null);
    }

    /// <summary>The entry for a key. Of the processes that miss it together, one compiles and the others wait.</summary>
    public byte[] GetOrAdd(string key, Func<byte[]> compile)
    {
        if (folder is null)
        {
            return compile();
        }

        var path = Path.Combine(folder, key + Extension);
        if (Read(path, key) is { } cached)
        {
            return cached;
        }

        using var turn = TakeTurn(folder, path, key);
        if (Read(path, key) is { } compiledMeanwhile)
        {
            return compiledMeanwhile;
        }

        var image = compile();
        Attempt(() => Write(path, key, image));
        Attempt(() => Prune(folder));
        return image;
    }

    /// <summary>Whether there is an entry whose key begins so.</summary>
    internal bool HoldsAny(string prefix)
    {
        var found = false;
        Attempt(() => found = Directory.Exists(folder) && Directory.GetFiles(folder, $"{prefix}*{Extension}").Length > 0);
        return found;
    }

    private static byte[] Checksum(string key, ReadOnlySpan<byte> image) => SHA256.HashData([.. Encoding.UTF8.GetBytes(key), .. image]);

    private static byte[]? Read(string path, string key)
    {
        const int Header = SHA256.HashSizeInBytes;
        byte[] entry = [];
        if (File.Exists(path))
        {
            Attempt(() => entry = File.ReadAllBytes(path));
        }

        return entry.Length > Header && entry.AsSpan(0, Header).SequenceEqual(Checksum(key, entry.AsSpan(Header))) ? entry[Header..] : null;
    }

    // Readers see a whole entry or none.
    private static void Write(string path, string key, byte[] image)
    {
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            File.WriteAllBytes(draft, [.. Checksum(key, image), .. image]);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    // The system releases the lock of a process that dies. Going on without the lock is safe too, only wasteful.
    private static FileStream? TakeTurn(string folder, string path, string key)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Patience && Read(path, key) is null; Thread.Sleep(Poll))
        {
            FileStream? turn = null;
            var fault = Attempt(() =>
            {
                CreatePrivately(folder);
                turn = new(path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            });
            if (!IsHeldByAnother(fault))
            {
                return turn;
            }
        }

        return null;
    }

    // EWOULDBLOCK on Linux and on macOS, and the sharing violation of Windows.
    private static bool IsHeldByAnother(Exception? fault) => fault?.HResult is 11 or 35 or unchecked((int)0x80070020);

    // Entries are code that will be run, so nobody else may write them.
    private static void CreatePrivately(string folder) => _ = OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(folder)
        : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    private static Exception? Attempt(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return fault;
        }
    }

    private void Prune(string from)
    {
        var files = new DirectoryInfo(from).GetFiles($"*{Extension}*").Where(file => file.Extension != ".lock");
        foreach (var file in files.OrderByDescending(file => file.LastWriteTimeUtc).Skip(capacity))
        {
            file.Delete();
        }
    }
}
