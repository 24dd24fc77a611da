namespace SpecializedDG.Tests.Solving;

public sealed class LongRunTests : SolverRuns
{
    [Theory]
    [MemberData(nameof(StabilityTests.All), MemberType = typeof(StabilityTests))]
    [Trait("Category", "Slow")]
    public void An_equilibrium_holds_for_200_crossings(string name, int dimension, int degree)
    {
        var end = FormattableString.Invariant($"time.end={200 * ShippedEquilibria.CrossingTime(name)}");

        Assert.InRange(RelativeDrift(
            Read(Gas, [.. ShippedEquilibria.Settings(name, dimension, degree, dimension == 1 ? "20" : "[8,6]"), end])), 0, 1e-10);
    }
}
