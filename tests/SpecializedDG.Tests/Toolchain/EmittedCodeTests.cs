using System.Text.RegularExpressions;

namespace SpecializedDG.Tests.Toolchain;

/// <summary>
/// What <c>sdg emit</c> prints stays readable. To accept a change of the snapshots, run these tests with the environment variable
/// <c>ACCEPT_SNAPSHOTS=1</c>, and read the difference before committing it.
/// </summary>
public sealed class EmittedCodeTests
{
    [Theory]
    [InlineData("euler", "collocated")]
    [InlineData("euler", "modal")]
    [InlineData("shallow_water", "collocated")]
    [InlineData("ripa", "collocated")]
    public void Under_a_quarter_of_the_locals_are_nameless(string model, string space)
    {
        var source = Sdg.Run("emit", model, "--dimension", "2", "--space", space, "--vectors", "wide").Out;

        var names = Regex.Matches(source, @"var (\w+)_\d+ =").Select(local => local.Groups[1].Value).ToList();
        Assert.InRange(names.Count(name => name == "t") / (double)names.Count, 0, 0.25);
    }

    [Theory]
    [InlineData("burgers", "Stage")]
    [InlineData("shallow_water", "FluxXrusanov")]
    [InlineData("shallow_water", "BalanceX")]
    public void A_kernel_matches_its_snapshot(string model, string kernel)
    {
        var source = Sdg.Run("emit", model, "--dimension", "1", "--degree", "1", "--vectors", "wide").Out;
        var method = Regex.Match(source, $@"(?m)^.*<summary>.*\n.*\n.* int {kernel}\((.*\n)+?    }}\n").Value;

        // A constant's place in the table depends on all other kernels.
        method = Regex.Replace(method, @"k\[\d+ ", "k[");
        var path = Checkout.PathOf($"tests/SpecializedDG.Tests/Toolchain/Snapshots/{model}.{kernel}.txt");
        if (Environment.GetEnvironmentVariable("ACCEPT_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, method);
        }

        Assert.NotEmpty(method);
        Assert.Equal(File.ReadAllText(path).ReplaceLineEndings("\n"), method);
    }
}
