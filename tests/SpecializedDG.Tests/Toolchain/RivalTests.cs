using SpecializedDG.Handwritten.Benchmark;

namespace SpecializedDG.Tests.Toolchain;

/// <summary>The hand-written solvers share no kernel with the generator, so each checks the other.</summary>
[Trait("Vectors", "Any")]
public sealed class RivalTests
{
    public static TheoryData<string, Space, bool, int, int> BuiltIn => Rows([(1, 0), (1, 1), (1, 3), (2, 1), (2, 2)]);

    public static TheoryData<string, Space, bool, int, int> Further => Rows([(1, 6), (2, 3), (3, 2)]);

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void Generated_kernels_agree_with_plain_loops(string model, Space space, bool balanced, int dimension, int degree)
    {
        using var contest = new Contest(new(model, space, balanced, dimension, degree, dimension == 1 ? 11 : 5), new() { Threads = 1 });

        Assert.InRange(contest.Compare(steps: 4)[1], 0, Contest.RoundOff);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Further))]
    public void So_do_those_of_higher_degree_and_in_3D(string model, Space space, bool balanced, int dimension, int degree) =>
        Generated_kernels_agree_with_plain_loops(model, space, balanced, dimension, degree);

    [Theory]
    [InlineData(false, false, 8)]
    [InlineData(false, true, 24)]
    [InlineData(true, false, 24)]
    [InlineData(true, true, 8)]
    [InlineData(true, true, 16)]
    public void Generated_kernels_agree_with_tuned_ones(bool balanced, bool wide, int cells)
    {
        using var contest = new Contest(new("euler", Space.Collocated, balanced, 2, 2, cells), new() { Threads = 1, WideVectors = wide });

        Assert.Equal([KernelKind.Generated, KernelKind.Scalar, KernelKind.Tuned], contest.Kernels);
        Assert.All(contest.Compare(steps: 4), difference => Assert.InRange(difference, 0, Contest.RoundOff));
    }

    [Theory]
    [InlineData("euler", 1, 1, 256)]
    [InlineData("euler", 1, 3, 256)]
    [InlineData("euler", 2, 2, 24)]
    [InlineData("ripa", 1, 2, 256)]
    [InlineData("ripa", 2, 1, 24)]
    public void Nearly_every_line_keeps_following_its_steady_state(string model, int dimension, int degree, int cells)
    {
        using var contest = new Contest(new(model, Space.Collocated, true, dimension, degree, cells), new() { Threads = 1 });

        Assert.InRange(contest.Compare(steps: 8 * cells)[1], 0, Contest.RoundOff);
        Assert.InRange(contest.Following!.Value, 0.97, 1);
    }

    [Theory]
    [InlineData("euler", 1)]
    [InlineData("euler", 2)]
    [InlineData("ripa", 2)]
    public void All_agree_on_which_lines_a_large_wave_takes_from_their_steady_state(string model, int degree)
    {
        using var contest = new Contest(new(model, Space.Collocated, true, 2, degree, 16) { Wave = 0.02 }, new() { Threads = 1 });

        Assert.All(contest.Compare(steps: 4), difference => Assert.InRange(difference, 0, Contest.RoundOff));
        Assert.InRange(contest.Following!.Value, 0.1, 0.9);
    }

    [Theory]
    [InlineData("euler")]
    [InlineData("ripa")]
    public void On_a_flat_field_the_balanced_solver_is_ordinary_DG(string model)
    {
        using var contest = new Contest(new(model, Space.Collocated, true, 2, 2, 8) { Flat = true, Wave = 0.1 }, new() { Threads = 1 });

        Assert.All(contest.Compare(steps: 4), difference => Assert.InRange(difference, 0, Contest.RoundOff));
        Assert.Equal(0, contest.Following);
    }

    private static TheoryData<string, Space, bool, int, int> Rows((int Dimension, int Degree)[] shapes)
    {
        var rows = new TheoryData<string, Space, bool, int, int>();
        var plans = shapes.Select(shape =>
            new BenchPlan(BenchCase.Models, Enum.GetValues<Space>(), [shape.Dimension], [shape.Degree], null));
        foreach (var row in plans.SelectMany(plan => plan.Cases()))
        {
            rows.Add(row.Model, row.Space, row.Balanced, row.Dimension, row.Degree);
        }

        return rows;
    }
}
