using System.Diagnostics;

namespace SpecializedDG.Tests.Plotting;

/// <summary>A test that needs Chromium. Without it the test is skipped, or fails if SDG_REQUIRE_TOOLS is 1.</summary>
internal sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() =>
        Skip = Chromium.Program is null && Environment.GetEnvironmentVariable("SDG_REQUIRE_TOOLS") != "1" ? "Chromium is not on the PATH."
            : null;
}

internal static class Chromium
{
    public static string? Program { get; } =
        (from name in new[] { "chromium", "google-chrome" }
         from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
         select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    /// <summary>The document after its scripts have run.</summary>
    public static async Task<string> Open(string page, string profile)
    {
        Assert.True(Program is not null, "Chromium is not on the PATH.");
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--window-size=1280,900", $"--user-data-dir={profile}", "--dump-dom", new Uri(page).AbsoluteUri,
        ];
        using var process = Process.Start(
            new ProcessStartInfo(Program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        try
        {
            var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                .WaitAsync(TimeSpan.FromMinutes(2));
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == 0, printed[1]);
            return printed[0];
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
