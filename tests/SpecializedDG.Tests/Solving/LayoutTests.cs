using SpecializedDG.Cases.Running;

namespace SpecializedDG.Tests.Solving;

/// <summary>How cells are packed into vectors and shared among threads must not show in a result.</summary>
[Trait("Vectors", "Any")]
public sealed class LayoutTests : SolverRuns
{
    [Theory]
    [InlineData("collocated")]
    [InlineData("modal")]
    public void Any_cell_count_repeats_what_one_periodic_cell_does(string space)
    {
        double[] Run(int nx, int ny) => Stored(Finished(Read(
            Gas, $"mesh={{x: [0,{nx}], y: [0,{ny}], cells: [{nx},{ny}]}}",
            "boundaries.all=periodic", "time.end=0.2", "fields.phi=0.05*cos(2*pi*x)",
            "initial={rho: 1 + 0.05*sin(2*pi*(x + y)), u: [0.4, 0.2], p: 1}", $"scheme={{space: {space}, limiter: none}}")));
        var one = Run(1, 1);

        Assert.All(Enumerable.Range(2, 16),
            nx => Assert.InRange(Run(nx, 1 + (nx % 3)).Select((value, i) => Math.Abs(value - one[i % one.Length])).Max(), 0, 1e-12));
    }

    [Theory]
    [InlineData(8, "auto")]
    [InlineData(15, "auto")]
    [InlineData(16, "auto")]
    [InlineData(24, "tvb")]
    public void A_flood_over_steps_crosses_periodic_sides_as_if_they_were_not_there(int cells, string limiter)
    {
        double[][] Run(int shift) => Solve(Read(
            Water, $"mesh={{x: [0,{cells}], y: [0,4], cells: [{cells},4]}}",
            "boundaries.all=periodic", "time.end=0.6", $"scheme.limiter={limiter}",
            $"define={{s: x + {shift} - if(x + {shift} > {cells}, {cells}, 0)}}", "fields.b=if(s < 2, 0.1, 0)",
            "initial={h: if(s < 4, if(y < 1, 2, 1), if(s > 6, 0.3, 0)), q: 0}")).Means;
        var (plain, shifted) = (Run(0), Run(3));

        Assert.InRange(
            shifted.Select((means, i) => Math.Abs(means[0] - plain[(i / cells * cells) + ((i + 3) % cells)][0])).Max(), 0, 1e-12);
    }

    [Fact]
    public void Walls_act_as_mirrors_at_any_cell_count()
    {
        double[][] Run(int cells, int lower, string sides) => Solve(Read(
            Gas, $"mesh={{x: [{lower},1], cells: {cells}}}", $"boundaries.all={sides}", "time.end=0.3",
            "fields.phi=0.1*cos(pi*x)", "initial={rho: 1, u: 0.1*sin(pi*x), p: 1}", "scheme.limiter=none")).Means;

        Assert.All(Enumerable.Range(1, 17), cells =>
            Assert.InRange(Run(cells, 0, "wall")
                .Zip(Run(2 * cells, -1, "periodic").Skip(cells), (half, whole) => Math.Abs(half[1] - whole[1])).Max(), 0, 1e-13));
    }

    [Theory]
    [InlineData("collocated", "auto")]
    [InlineData("modal", "tvb")]
    public void Threads_do_not_change_a_bit(string space, string limiter)
    {
        var blast = Read(Gas, [.. Blast, $"scheme={{space: {space}, limiter: {limiter}}}"]);
        var alone = Finished(blast);

        Assert.NotEqual(0, alone.Progress.LimitedCells);
        Assert.All([2, 3], threads => Assert.Equal(Stored(alone), Stored(Finished(blast, new() { Threads = threads }))));
    }

    [Fact]
    public void Threads_do_not_change_a_bit_of_a_shore_in_one_dimension()
    {
        var dam = Read(Water, "mesh.cells=2100", "time.end=0.002",
            "fields={b: 0.1*x, manning: 0.03}", "initial={h: if(x < 0.499, 1, 0), q: 0}");

        Assert.Equal(Stored(Finished(dam)), Stored(Finished(dam, new() { Threads = 2 })));
    }

    [Theory]
    [InlineData("collocated")]
    [InlineData("modal")]
    public void Vector_widths_agree_to_round_off(string space)
    {
        var blast = Read(Gas, [.. Blast, "mesh.cells=[13,6]", $"scheme.space={space}"]);
        double[] Run(bool wide) => Stored(Finished(blast, new() { Threads = 1, WideVectors = wide }));

        Assert.InRange(Run(true).Zip(Run(false), (a, b) => Math.Abs(a - b)).Max(), 0, 1e-11);
    }

    [Theory]
    [InlineData("collocated", "auto")]
    [InlineData("modal", "tvb")]
    public void A_step_allocates_nothing(string space, string limiter)
    {
        var blast = Read(
            Gas, [.. Blast, "mesh.cells=12", "boundaries.bottom={u: [0, 0.1*t]}", $"scheme={{space: {space}, limiter: {limiter}}}"]);
        using var solver = Solvers.Create(blast, new() { Threads = 1 });
        solver.Run(0.02);
        var before = GC.GetAllocatedBytesForCurrentThread();
        solver.Run(0.05);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
