using SpecializedDG.Compilation;

namespace SpecializedDG.Tests.Toolchain;

public sealed class KernelCacheTests : IDisposable
{
    private static readonly byte[] Image = [.. Enumerable.Range(0, 5000).Select(i => (byte)i)];
    private readonly string folder = Directory.CreateTempSubdirectory("sdg-cache").FullName;
    private int compilations;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void A_missing_folder_is_created_and_then_serves()
    {
        var missing = Path.Combine(folder, "not", "yet");

        Assert.Equal(Image, new KernelCache(missing).GetOrAdd("key", Compile));
        Assert.Equal(Image, new KernelCache(missing).GetOrAdd("key", Compile));
        Assert.Equal(1, compilations);
        Assert.Single(Directory.GetFiles(missing));
    }

    [Theory]
    [InlineData("empty")]
    [InlineData("cut short")]
    [InlineData("one bit")]
    public void A_damaged_entry_is_replaced(string damage)
    {
        var cache = new KernelCache(folder);
        cache.GetOrAdd("key", Compile);
        var path = Assert.Single(Directory.GetFiles(folder));
        var entry = File.ReadAllBytes(path);
        File.WriteAllBytes(path, damage switch { "empty" => [], "cut short" => entry[..^1], _ => [.. entry[..^1], (byte)(entry[^1] ^ 1)] });

        Assert.Equal(Image, cache.GetOrAdd("key", Compile));
        Assert.Equal(Image, cache.GetOrAdd("key", Compile));
        Assert.Equal(2, compilations);
    }

    [Fact]
    public void An_entry_under_another_name_is_not_trusted()
    {
        var cache = new KernelCache(folder);
        cache.GetOrAdd("first", () => [1, 2, 3]);
        var path = Assert.Single(Directory.GetFiles(folder));
        File.Move(path, Path.Combine(folder, "second" + Path.GetExtension(path)));

        Assert.Equal(Image, cache.GetOrAdd("second", Compile));
    }

    [Fact]
    public void A_folder_that_cannot_be_written_only_costs_time()
    {
        // A file in the folder's place stops even a user whom permissions do not.
        var blocked = Path.Combine(folder, "file");
        File.WriteAllText(blocked, "mine");

        Assert.Equal(Image, new KernelCache(blocked).GetOrAdd("key", Compile));
        Assert.Equal(Image, new KernelCache(Path.Combine(blocked, "sdg")).GetOrAdd("key", Compile));
        Assert.Equal(Image, new KernelCache(null).GetOrAdd("key", Compile));
        Assert.Equal("mine", File.ReadAllText(blocked));
    }

    [Fact]
    public async Task Runs_that_start_together_compile_once()
    {
        using var start = new Barrier(6);
        var images = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                return new KernelCache(folder).GetOrAdd("key", () =>
                {
                    Thread.Sleep(200);
                    return Compile();
                });
            },
            TaskCreationOptions.LongRunning)));

        Assert.All(images, image => Assert.Equal(Image, image));
        Assert.Equal(1, compilations);
    }

    [Fact]
    public void The_oldest_entries_make_room_and_other_files_stay()
    {
        File.WriteAllText(Path.Combine(folder, "notes.txt"), "mine");
        var cache = new KernelCache(folder, capacity: 2);
        foreach (var key in new[] { "a", "b", "c" })
        {
            foreach (var path in Directory.GetFiles(folder))
            {
                File.SetLastWriteTimeUtc(path, File.GetLastWriteTimeUtc(path).AddDays(-1));
            }

            cache.GetOrAdd(key, Compile);
        }

        Assert.Equal(["b", "c", "notes"], Directory.GetFiles(folder).Select(Path.GetFileNameWithoutExtension).Order());
    }

    private byte[] Compile()
    {
        Interlocked.Increment(ref compilations);
        return Image;
    }
}
