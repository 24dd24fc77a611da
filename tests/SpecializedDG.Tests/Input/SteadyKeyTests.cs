namespace SpecializedDG.Tests.Input;

public sealed class SteadyKeyTests : CaseFolder
{
    [Fact]
    public void The_state_is_recovered_from_any_variables()
    {
        var source = Read(Gas, "steady={T: 2, u: 3, p: 4 + x}");

        // rho = p / T, m = rho u, E = p / 0.4 + rho u² / 2.
        Close([2.5, 7.5, 23.75], At(source.Problem.Steady!, 3, x: 1));
        Close([1, 0, 2.5], InitialAt(source, 1));
        Assert.Equal("4 + x", source.Json.GetProperty("steady").GetProperty("p").GetString());
    }

    [Fact]
    public void The_guess_picks_its_root()
    {
        // With g = 1, the depths 1 and 2 both have the energy q² / (2 h²) + h = 7/3 at q² = 8/3.
        var source = Read(Water, "parameters.g=1", "steady={energy: 7/3, q: sqrt(8/3)}");

        Assert.Equal(2, At(source.Problem.Steady!, 2, 0.5)[0], 1e-13);
        Assert.Equal(1, At(source.With("guess.h=0.9").Problem.Steady!, 2, 0.5)[0], 1e-13);
    }

    [Fact]
    public void It_may_come_from_a_file_and_be_dry()
    {
        Save("level.csv", "x,surface\n0,1\n1,0\n");
        var source = Read(Water, "fields.b=0.5", "steady={surface: {file: level.csv}, q: 0}");

        Assert.Equal([0.25, 0], At(source.Problem.Steady!, 2, 0.25));
        Assert.Equal([0, 0], At(source.Problem.Steady!, 2, 0.75));
        var before = source.Identity;
        Save("level.csv", "x,surface\n0,2\n1,0\n");
        Assert.Equal("steady.surface", Assert.Single(source.With().Identity.Except(before)).Key);
    }

    [Theory]
    [InlineData("steady=initial")]
    [InlineData("steady=Initial", "initial=null", "exact={rho: 1 + t, u: 0, p: 1}")]
    public void The_word_initial_gives_the_very_same_function(params string[] settings)
    {
        var source = Read(Gas, settings);

        Assert.Same(source.Problem.Initial, source.Problem.Steady);
        Assert.Equal("initial", source.Identity["steady"]);
    }

    [Fact]
    public void It_enters_the_identity_with_its_definitions_only_if_given()
    {
        var plain = Read(Gas, "define.top=2");
        var steady = plain.With("steady={rho: top, u: 0, p: 1}");

        Assert.Null(plain.Problem.Steady);
        Assert.Equal(["define.top", "steady.p", "steady.rho", "steady.u"], steady.Identity.Except(plain.Identity).Select(pair => pair.Key));
    }

    [Theory]
    [InlineData("steady: the modal space cannot", "steady=initial", "scheme.space=modal")]
    [InlineData("steady: this must be the word \"initial\", or an object", "steady=exact")]
    [InlineData("steady: this must be the word \"initial\", or an object", "steady=true")]
    [InlineData("steady.rh: the model has no variable 'rh'", "steady={rh: 1, u: 0, p: 1}")]
    [InlineData("steady.p: p is 0 at x = 1,", "steady={rho: 1, u: 0, p: 1 - x}")]
    [InlineData("steady: the initial data must then hold on the faces", "initial.p=1 - x", "steady=initial")]
    public void Faults_name_the_key(string message, params string[] settings) => Mentions(Refusal(Gas, settings), message);
}
