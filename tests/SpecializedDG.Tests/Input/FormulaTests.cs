using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Input;

public sealed class FormulaTests : CaseFolder
{
    [Fact]
    public void Any_number_may_be_a_formula_of_definitions_in_any_order()
    {
        var source = Read(Gas, "define={L: 2*half, half: pi, k: 5}", "parameters.gamma=k/3",
            "mesh.x=[-half, L]", "mesh.cells=0.3/0.1", "time.end=3*gamma", "output.times=[k, 1/2, 9]");

        Assert.Equal(new(-Math.PI, 2 * Math.PI, 3), source.Problem.Mesh.Axes[0]);
        Assert.Equal(5.0 / 3, source.Problem.Parameters["gamma"]);
        Assert.Equal(5, source.EndTime);
        Assert.Equal([0.5, 5], source.Output.Times);
        Mentions(Assert.Single(source.Warnings), "output.times", "after the end");
    }

    [Fact]
    public void A_parameter_may_use_one_that_the_model_derives()
    {
        Save("m.law",
            "model m\nparameter a = 1\nparameter b = 2 * a\nparameter s = 1\nstate u\ndt(u) + div(s * u * ex) = 0\nwaves s * dot(ex, n)\n");

        Assert.Equal(7, Read(Gas, "model=m.law", "initial={u: 1}", "parameters={s: b + 1, a: 3}").Problem.Parameters["s"]);
    }

    [Fact]
    public void A_definition_hides_built_ins_and_derived_variables()
    {
        var source = Read(Gas, "define={pi: 3, c: 2, p: 4, sin: 5}", "initial={rho: pi, u: c, p: p + sin}");

        Close([3, 6, (9 / 0.4) + 6], InitialAt(source, 0.5));
    }

    [Fact]
    public void Values_may_use_the_fields_each_other_and_derived_variables()
    {
        var source = Read(Gas, "fields.phi=2*x", "define.squared=rho^2", "initial={p: squared, u: 0.5*c, rho: 1 + phi}");

        Close([4], VariableAt(source, "p", 0.5));
        Close([0.5 * Math.Sqrt(1.4 * 4 / 2)], VariableAt(source, "u", 0.5));
    }

    [Fact]
    public void The_exact_solution_stands_in_for_the_initial_data()
    {
        var source = Read(Water, "initial=null", "exact={h: 1 + x + t + y, u: 2}");

        Assert.Equal([1.5, 3], InitialAt(source, 0.5));
        Assert.Equal([1.75, 3.5], At(source.Exact!, 2, 0.5, t: 0.25));
    }

    [Theory]
    [InlineData("if(x < 0.5, x, 2)")]
    [InlineData("if(x <= 0.5, x, 2)")]
    [InlineData("if(x >= 0.5, 2, x)")]
    [InlineData("x + (2 - x)*floor(2*x)")]
    [InlineData("x + (2 - x)*(1 + sign(x - 0.5))/2")]
    [InlineData("if(manning > 1, 2, x)")]
    public void A_jump_on_a_face_has_each_side_s_own_value(string bed)
    {
        var fields = Read(Water, $"fields.b={bed}", "fields.manning=2*x", "initial.surface=5").Problem.Fields!;

        Assert.Equal([0.5, 1], At(fields, 2, 0.5, hair: -1e-10));
        Assert.Equal([2, 1], At(fields, 2, 0.5, hair: 1e-10));
    }

    [Theory]
    [InlineData("if(x > 0, sin(x)/x, 1)")]
    [InlineData("if(x == 0, 1, sin(x)/x)")]
    public void A_guard_against_zero_over_zero_works_on_a_face(string potential) =>
        Assert.Equal([1], At(Read(Gas, $"fields.phi={potential}").Problem.Fields!, 1, 0, hair: 1e-10));

    [Fact]
    public void Fields_and_initial_data_come_from_files()
    {
        Directory.CreateDirectory(Path.Combine(Folder, "data"));
        Save("data/bed.asc", "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 3\n4 5 6\n");
        Save("start.csv", "x,y,h,u\n0,0,1,0\n30,0,4,3\n0,20,1,0\n30,20,4,3\n");
        var source = Read(
            Water, "mesh={x:[0,30], y:[0,20], cells:3}", "define.ground.file=data\\bed.asc",
            "fields.b=ground - 1", "initial={h: {file: start.csv}, u: [{file: start.csv, column: u}, 0]}");

        Assert.Equal([2.5, 0], At(source.Problem.Fields!, 2, 15, 10));
        Close([2.5, 2.5 * 1.5, 0], InitialAt(source, 15, 10));
        Assert.Equal(3, source.Files.Count);
    }

    [Fact]
    public void A_time_series_must_span_the_run()
    {
        Save("tide.csv", "t,h\n0,1\n2,3\n");
        var source = Read(Water, "define.tide={file: tide.csv, over: time}", "exact={h: tide, q: 0}", "boundaries.left.h.file=tide.csv");

        Assert.Equal([1.5, 0], At(source.Exact!, 2, 0, t: 0.5));
        Mentions(Refusal(Water, "boundaries.left.h.file=tide.csv", "time.end=3"), "tide.csv", "[0, 2]");
    }

    [Theory]
    [InlineData("{rho: 1 + x, u: sin(t), p: 1}")]
    [InlineData("{K: 1, m: 0.5, eps: 4 + x}")]
    public void Functions_allocate_nothing_and_give_the_same_bits_in_any_batch(string exact)
    {
        const int count = 1000;
        var function = Read(Gas, $"exact={exact}").Exact!;
        double[] coordinates = [.. Enumerable.Range(0, 3 * count).Select(i => i < count ? (double)i / count : 0)];
        var values = new double[3 * count];
        function(new(coordinates, coordinates, 1), values);

        var before = GC.GetAllocatedBytesForCurrentThread();
        function(new(coordinates, coordinates, 1), values);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Parallel.For(
            0, count, i => Assert.Equal([values[i], values[count + i], values[(2 * count) + i]], At(function, 3, coordinates[i], t: 1)));
    }

    [Fact]
    public void Output_settings_are_read()
    {
        var output = Read(Water, "output={every: 0.1, checkpointEvery: 0.5, changes: surface, variables: [u, b], "
            + "samples: 3, maps: {arrivalDepth: 0.01}}", "output.gauges={points: {end: 1, start: [0]}}").Output;

        Assert.Equal((0.1, 0.5, 3, new MapSettings(0.01)), (output.Every, output.CheckpointEvery, output.Samples, output.Maps));
        Assert.Equal(["surface", "u"], output.Changes.Concat(output.Variables!).Select(variable => variable.Name));
        Assert.Equal([("end", 1), ("start", 0)], output.Gauges!.Points.Select(gauge => (gauge.Name, gauge.Position.Single())));
    }
}
