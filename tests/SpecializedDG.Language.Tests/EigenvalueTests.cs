using System.Globalization;
using System.Text.RegularExpressions;
using static SpecializedDG.Language.Tests.Models;

namespace SpecializedDG.Language.Tests;

public class EigenvalueTests
{
    [Theory]
    [InlineData("dot(u, n) + c", "dot(u, n) + 2 * c", "9.81")]
    [InlineData("dot(u, n) + c", "dot(u, n) + 2 * c", "1e12")]
    [InlineData("dot(u, n) + c", "dot(u, n) + 2 * c", "1e-6")]
    [InlineData("dot(u, n), ", "", "9.81")]
    [InlineData("sqrt(g", "sqrt(-g", "9.81")]
    public void Wrong_waves_are_told_the_eigenvalues_at_the_reported_state(string phrase, string replacement, string gravity)
    {
        var message = Refusal(Water.Edit(phrase, replacement).Edit("9.81", gravity));

        var depth = Numbers(message, "h = ([^,]+),")[0];
        var (flow, sound) = (Numbers(message, @"q = \[?([^,]+),")[0] / depth, Math.Sqrt(Number(gravity) * depth));
        double[] expected = message.Contains("in 1D") ? [flow - sound, flow + sound] : [flow - sound, flow, flow + sound];
        AssertClose(expected, Numbers(message, @"eigenvalues there are (.+?)\. "), 1e-6);
    }

    [Theory]
    [InlineData("b", "-4 * a", "The eigenvalues there are 0 ± 2i.")]
    [InlineData("3 * a + b", "3 * b", "The eigenvalue there is 3.")]
    [InlineData("4 * a + b", "2 * b - a", "The eigenvalue there is 3.")]
    [InlineData("0 * a", "0 * b", "The eigenvalue there is 0.")]
    [InlineData("1e12 * b", "4e-12 * a", "The eigenvalues there are -2, 2.")]
    public void Complex_repeated_and_badly_scaled_eigenvalues_are_named(string first, string second, string expected) => Assert.Contains(
        expected, Refusal($"model pair\ndimensions 1\nstate a, b\ndt(a) + dx({first}) = 0\ndt(b) + dx({second}) = 0\nwaves 1"));

    private static string Refusal(string text) => Check(text).First(diagnostic => diagnostic.Code == "SDG052").Message;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Numbers(string message, string pattern) =>
        [.. Regex.Match(message, pattern).Groups[1].Value.Split(", ").Select(Number)];
}
