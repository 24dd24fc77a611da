namespace SpecializedDG.Tests.Verification;

/// <summary>One case of each kind. The continuous integration verifies all of them.</summary>
public sealed class ShippedCaseTests : WholeRuns
{
    [Theory]
    [InlineData("paper/4.1-accuracy")]
    [InlineData("paper/4.2-isentropic-sine")]
    [InlineData("paper/4.3-adiabatic-mach-2.5")]
    [InlineData("paper/4.4-pulse-small-mach-0.01")]
    [InlineData("paper/4.6-shock-tube")]
    [InlineData("paper/4.7-accuracy-2d")]
    [InlineData("paper/4.10c-transcritical")]
    [InlineData("paper/4.12-step")]
    [InlineData("paper/4.13-isobaric")]
    [InlineData("paper/4.14-accuracy-2d")]
    [InlineData("paper/4.15-still-water-2d")]
    [InlineData("shocks/sod")]
    [InlineData("shocks/lax")]
    [InlineData("shocks/shu-osher")]
    [InlineData("shocks/blast-waves")]
    [InlineData("burgers/shock")]
    [InlineData("shocks/transonic-rarefaction")]
    [InlineData("shallow-water/island")]
    [InlineData("shallow-water/ritter")]
    [InlineData("3d/atmosphere")]
    [InlineData("two_layer/steady")]
    [InlineData("maxwell/glass")]
    [InlineData("mhd/brio-wu")]
    public void The_case_meets_its_expectations(string name) => Passes(Shipped(name));
}
