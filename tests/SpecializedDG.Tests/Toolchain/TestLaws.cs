namespace SpecializedDG.Tests.Toolchain;

/// <summary>Small models that no build has kernels for.</summary>
internal static class TestLaws
{
    public const string Transport = """
        model transport
        parameter speed = 1
        state w
        dt(w) + div(speed * w * ex) = 0
        waves speed * dot(ex, n)
        """;

    /// <summary>Its wave speed, on line 5, is twice the true one.</summary>
    public static string WrongWaves => Transport.Replace("waves speed", "waves 2 * speed", StringComparison.Ordinal);

    /// <summary>It has an unknown name at line 4, column 13.</summary>
    public static string Misspelt => Transport.Replace("div(speed", "div(sped", StringComparison.Ordinal);
}
