using System.Text;
using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Input;

public sealed class CaseTextTests : CaseFolder
{
    [Fact]
    public void Defaults_are_filled_in()
    {
        var source = Read(Gas);

        Assert.Equal(new Scheme { Equilibrium = "adiabatic", Flux = "rusanov", Integrator = Integrator.SspRk43 }, source.Scheme);
        Assert.Equal(OutputFormats.Csv, source.Output.Formats);
        Assert.Equal(1.4, source.Json.GetProperty("parameters").GetProperty("gamma").GetDouble());
        Assert.Equal("collocated", source.Json.GetProperty("scheme").GetProperty("space").GetString());
        Assert.Equal("wall", source.Json.GetProperty("boundaries").GetProperty("right").GetString());
        Assert.Equal(0, source.Json.GetProperty("fields").GetProperty("phi").GetDouble());
    }

    [Fact]
    public void The_filled_in_case_reads_as_the_same_case()
    {
        var source = Read(Water, "define.A=0.1", "fields.b=A*x", "output.maps=true", "output.gauges.points.pier=0.5", "scheme.degree=3");
        var again = Read(source.Json.GetRawText());

        Assert.Equal(source.Identity, again.Identity);
        Assert.Equal(source.Json.GetRawText(), again.Json.GetRawText());
    }

    [Theory]
    [InlineData("\"model\": \"euler\",", "// a gas\n\"Model\": \"Euler\", /* \"x\" − */")]
    [InlineData("\"wall\" }", "\"WALL\", }")]
    [InlineData("[4]", "[\"4\",]")]
    [InlineData("[4]", "4.0")]
    [InlineData("\"end\": 1", "\"END\":\u00A0\"2**2 − 3×1\"")]
    [InlineData("\"u\": 0", "\"u\": [−0]")]
    [InlineData("\n", "\r\n")]
    public void A_file_as_people_write_it_is_the_clean_case(string clean, string written)
    {
        var (expected, actual) = (Read(Gas), Read(Gas.Replace(clean, written, StringComparison.Ordinal)));

        Assert.Equal(expected.EndTime, actual.EndTime);
        Assert.Equal(expected.Identity.Where(entry => entry.Key != "initial.u"), actual.Identity.Where(entry => entry.Key != "initial.u"));
        Assert.Equal(InitialAt(expected, 0.5), InitialAt(actual, 0.5));
    }

    [Fact]
    public void A_case_and_its_model_may_be_in_UTF_16()
    {
        File.WriteAllText(
            Path.Combine(Folder, "é m.law"), "model drift\r\nstate ρ\r\ndt(ρ) + div(ρ * ex) = 0\r\nwaves dot(ex, n)\r\n", Encoding.Unicode);
        var path = Path.Combine(Folder, "wide.json");
        File.WriteAllText(path, Gas.Replace("euler", "é m.law", StringComparison.Ordinal), Encoding.BigEndianUnicode);

        var source = CaseReader.Read(path, ["initial={ρ: 2*x}"]);

        Assert.Equal([0.5], InitialAt(source, 0.25));
        Assert.Equal(Scheme.NoEquilibrium, source.Scheme.Equilibrium);
    }

    [Theory]
    [InlineData("\"end\": 1", "\"end\": 1, \"end\": 2", "line 6", "time.end", "duplicate")]
    [InlineData("\"end\": 1", "\"end\": 1, \"End\": 2", "line 6", "duplicate")]
    [InlineData("\"u\": 0", "\"u\": 0, \"u\": 1", "line 4", "initial.u", "duplicate")]
    [InlineData("\"end\": 1", "\"end\": 0,5", "line 6", "decimal comma")]
    [InlineData("\"end\": 1", "\"end\": \"0,5\"", "time.end", "decimal point")]
    [InlineData("[0, 1]", "[0, 1,5]", "mesh.x", "decimal point")]
    [InlineData("\"end\": 1", "\"end\": 1/2", "line 6", "double quotes")]
    [InlineData("\"end\": 1", "\"end\": .5", "line 6", "0.5")]
    [InlineData("\"end\": 1", "\"end\": 1e999", "time.end", "not finite")]
    [InlineData("\"euler\"", "“euler”", "line 2", "straight")]
    [InlineData("\"euler\",", "\"euler\"", "line 3", "comma")]
    [InlineData("\"euler\"", "\"my\\gas.law\"", "line 2", "path")]
    [InlineData("\"euler\"", "\"\\ud800\"", "line 2", "escape")]
    [InlineData("1 }\n}", "1 }", "ends before")]
    [InlineData("\"boundaries\"", "\"boundarys\"", "line 5", "Did you mean 'boundaries'?")]
    public void A_faulty_file_is_refused_with_the_place_and_the_cause(string clean, string written, params string[] parts) =>
        Mentions(Refusal(Gas.Replace(clean, written, StringComparison.Ordinal)), parts);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("// nothing", "not valid JSON")]
    [InlineData("[1]", "must be an object")]
    [InlineData("{} {}", "not valid JSON")]
    public void A_file_that_is_no_case_is_refused(string text, string part) => Mentions(Refusal(text), part);

    [Fact]
    public void Settings_replace_values_whole_and_take_plain_text()
    {
        var source = Read(
            Gas,
            "output.formats=[\"csv\",\"vtk\",\"png\"]",
            "output.formats=[hdf5]",
            "Mesh.y=[0, max(1,2)]",
            "mesh.CELLS=[3,5]",
            "scheme.flux=lax-friedrichs",
            "initial.p=null",
            "initial.E=if(x==2, 1, 7)",
            "initial.u=[0,0]");

        Assert.Equal(OutputFormats.Hdf5, source.Output.Formats);
        Assert.Equal([new(0, 1, 3), new(0, 2, 5)], source.Problem.Mesh.Axes);
        Assert.Equal("lax-friedrichs", source.Scheme.Flux);
        Assert.Equal([1, 0, 0, 7], InitialAt(source, 0.5));
        Assert.Equal(OutputFormats.None, source.With("output.formats=[]").Output.Formats);
    }

    [Fact]
    public void A_setting_of_a_definition_that_nothing_uses_is_warned_of()
    {
        string[] settings = ["define.height=1", "initial.surface=1 + height/2"];

        Assert.Empty(Read(Water, settings).Warnings);
        Mentions(Assert.Single(Read(Water, [.. settings, "define.heigth=2"]).Warnings), "no formula uses 'heigth'", "'height'");
    }

    [Fact]
    public void A_column_of_a_vector_asks_for_the_vector() =>
        Assert.Equal("u", Assert.Single(Read(Water, "output.changes=u_x").Output.Changes).Name);

    [Fact]
    public void Each_component_from_one_table_has_its_own_identity()
    {
        Save("flow.csv", "x,q_x,q_y\n0,1,2\n1,1,2\n");
        var source = Read(Water, "mesh={x: [0, 1], y: [0, 1], cells: 2}", "initial={h: 1, q: [{file: flow.csv}, {file: flow.csv}]}");

        Save("flow.csv", "x,q_x,q_y\n0,1,2\n1,1,3\n");

        Assert.Equal("initial.q.1", Assert.Single(source.With().Identity.Except(source.Identity)).Key);
    }

    [Fact]
    public void The_identity_follows_the_physics_alone()
    {
        Save("bed.csv", "x,b\n0,0\n1,0.1\n");
        Save("copy.csv", "x,b\n0,0\n1,0.1\n");
        var source = Read(Water, "define={T: 1, A: 1}", "time.end=T", "initial.surface=A + x", "fields.b.file=bed.csv");
        IEnumerable<string> Differences(params string[] settings) =>
            source.With(settings).Identity.Except(source.Identity).Select(entry => entry.Key);

        Assert.Empty(Differences("define.T=2", "output.every=0.5", "fields.b.file=copy.csv",
            "initial.surface=A+x", "define.A=1.0", "scheme.degree=2", "exact={h: 1, q: 0}"));
        Assert.Equal(["define.A", "mesh.cells", "parameters.g"], Differences("define.A=2", "mesh.cells=8", "parameters.g=10"));
        Save("bed.csv", "x,b\n0,0\n1,0.2\n");
        Assert.Equal(["fields.b"], Differences());
    }
}
