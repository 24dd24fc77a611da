using SpecializedDG.Boundaries;
using SpecializedDG.Sharing;
using SpecializedDG.Spaces;
using SpecializedDG.Staging;
using SpecializedDG.Stepping;

namespace SpecializedDG;

/// <summary>Advances a problem in time. With several ranks, every rank makes the same calls.</summary>
public sealed class Solver : IDisposable
{
    /// <summary>Water thinner than this share of the greatest initial depth is too thin to carry a velocity.</summary>
    private const double ThinShare = 1e-7;

    private readonly Plan plan;
    private readonly MeshData data;
    private readonly UniformBlock uniforms;
    private readonly StageRunner runner;
    private readonly RungeKutta integrator;
    private readonly StepControl control;

    /// <summary>Lays the initial data on the mesh.</summary>
    /// <exception cref="ArgumentException">The problem is inconsistent, or the model has no kernels for it.</exception>
    /// <exception cref="BreakdownException">The initial state is not admissible.</exception>
    public Solver(CompiledModel model, Problem problem, Scheme scheme, SolverOptions? options = null)
    {
        options ??= new SolverOptions();
        plan = Validation.PlanFor(model, problem, scheme, options);
        BlockLimits.Require(plan, problem, options.Communicator);
        var grid = new Grid(problem, plan.Lanes, options.Communicator);
        (data, uniforms) = (new MeshData(plan, grid, problem), new UniformBlock(problem.Mesh, plan.Components, plan.Law.SourceSeries));
        var halo = new Halo(grid, options.Communicator, Math.Max(data.Steady?.State.Values ?? plan.ValuesPerCell, data.Fields.Values));
        var state = Initialise(problem, halo, options.Communicator);
        var stage = new Stage(state, uniforms, new(plan, data)) { Watches = scheme is { Limiter: Limiter.Auto, Degree: > 0 } };
        runner = new StageRunner(plan, data, stage, new Sides(plan, problem, data, uniforms, options.Communicator), halo, options);
        try
        {
            integrator = new RungeKutta(plan, grid, runner, state);
            if (data.Steady is { } steady)
            {
                halo.Exchange(steady.State);
                runner.RecordSteady(steady, integrator.Scratch);
                Unsteadiness = new SteadyCheck(plan, data, steady, uniforms).Unsteadiness(options.Communicator);
            }

            if (runner.Begin(state, integrator.Scratch) is { Exists: true } fault)
            {
                throw fault.ToException(plan, grid.Mesh, 0);
            }

            var (limited, _) = runner.DrainCounts();
            control = new StepControl(plan, data, runner, integrator, options.Communicator);
            control.Progress = new() { LimitedCells = plan.Adapts ? 0 : limited };
        }
        catch
        {
            runner.Dispose();
            throw;
        }

        state.CopyTo(data.Initial);
        (Start, Solution) = (new(plan, data, uniforms, () => data.Initial), new(plan, data, uniforms, () => integrator.State));
    }

    /// <summary>The scheme with its equilibrium, flux and integrator filled in.</summary>
    public Scheme Scheme => plan.Scheme;

    /// <summary>How far the run has come.</summary>
    public Progress Progress => control.Progress;

    /// <summary>The current solution: a view that follows the solver.</summary>
    public Solution Solution { get; }

    /// <summary>The solution at time 0.</summary>
    public Solution Start { get; }

    /// <summary>
    /// How far <see cref="Problem.Steady"/> is from steady: the share of its fluxes and sources that fails to cancel.
    /// It is near 0 for a steady state that the mesh resolves, and near 1 where nothing cancels.
    /// </summary>
    public double Unsteadiness { get; }

    /// <summary>In a model that can dry, about the net volume that has come in through <see cref="Boundary.Outflow"/> sides.</summary>
    public double GainThroughOutflow => control.Gain;

    /// <summary>One for each scalar of the state, or none if the run went on from a save that lacks them.</summary>
    public IReadOnlyList<Budget> Budgets => control.Accounts.Budgets;

    /// <summary>The number of values that <see cref="SaveCell"/> writes.</summary>
    public int ValuesPerCell => plan.ValuesPerCell;

    /// <summary>Whether the last of those values tells if the cell is in subcells.</summary>
    public bool HasSubcellModes => plan.Adapts;

    /// <summary>The memory in bytes that solvers of this size need, over all ranks.</summary>
    public static double EstimateBytes(Mesh mesh, Scheme scheme, int components, int fields)
    {
        var basis = Basis.For(scheme, mesh.Dimension);
        var copies = (Tableau.Of(scheme).LastBase is null ? 4.0 : 5.0) * (scheme.Space == Space.Modal ? 2 : 1);
        var states = copies * basis.Coefficients * components;
        var profiles = scheme is { Limiter: Limiter.None } or { Limiter: Limiter.Auto, Space: Space.Collocated }
            ? 1
            : (1 + (3 * mesh.Dimension)) * ((2 * components) + fields);
        return sizeof(double) * StoredCells(mesh) * (states + profiles + (basis.FieldSlots * fields));
    }

    /// <summary>The same for a problem, whose steady state takes memory too.</summary>
    public static double EstimateBytes(Problem problem, Scheme scheme, int components, int fields)
    {
        var basis = Basis.For(scheme, problem.Mesh.Dimension);
        var steady = problem.Steady is null ? 0 : (basis.FieldSlots + (2 * basis.Coefficients)) * components;
        return EstimateBytes(problem.Mesh, scheme, components, fields) + (sizeof(double) * StoredCells(problem.Mesh) * steady);
    }

    /// <summary>The greatest <see cref="Scheme.Cfl"/> that is known to be linearly stable on this mesh.</summary>
    public static double StableCfl(Mesh mesh, Scheme scheme) => new StepSize(mesh, scheme with { Cfl = 1 }).StableCfl;

    /// <summary>Takes one step, which ends exactly on <paramref name="until"/> if that is in reach, and leaves no minute rest.</summary>
    /// <exception cref="BreakdownException">No step gives an admissible state, or the step has collapsed.</exception>
    public void Advance(double until)
    {
        if (!(until > Progress.Time && double.IsFinite(until)))
        {
            throw new ArgumentOutOfRangeException(nameof(until), until, "A step must end at a finite time after the current one.");
        }

        control.Advance(until);
    }

    /// <summary>Steps until the given time.</summary>
    /// <exception cref="BreakdownException">No step gives an admissible state, or the step has collapsed.</exception>
    public void Run(double until)
    {
        while (Progress.Time < until)
        {
            Advance(until);
        }
    }

    /// <summary>Copies what a cell of the solution's block stores, in a form that is free of vector width, threads and ranks.</summary>
    public void SaveCell(int cell, Span<double> values)
    {
        var (stored, isSolid) = (integrator.State.Cell(data.Grid.CellOf(cell)), data.Grid.IsSolid(data.Grid.CellOf(cell)));
        for (var i = 0; i < plan.ValuesPerCell; i++)
        {
            values[i] = isSolid ? 0 : stored[i];
        }
    }

    /// <summary>
    /// Puts back what <see cref="SaveCell"/> gave. Follow the last cell with <see cref="Restore"/>.
    /// A cell that lacks the last value, which says whether it is in subcells, goes on as a polynomial.
    /// </summary>
    public void LoadCell(int cell, ReadOnlySpan<double> values)
    {
        var stored = integrator.State.Cell(data.Grid.CellOf(cell));
        for (var i = 0; i < plan.ValuesPerCell && !data.Grid.IsSolid(data.Grid.CellOf(cell)); i++)
        {
            stored[i] = plan.Adapts && i == plan.Evolving && i == values.Length ? CellMode.Polynomial : values[i];
        }
    }

    /// <summary>The few numbers that one step hands to the next, the same on every rank.</summary>
    public double[] SaveStepMemory() => [.. control.Memory, .. control.Accounts.Amounts];

    /// <summary>Continues a saved run of the same problem and scheme, to the same bits.</summary>
    public void Restore(Progress progress, ReadOnlySpan<double> stepMemory)
    {
        // Older saves lack the budgets, and the two numbers before them.
        var (own, whole) = (control.Memory.Length, control.Memory.Length + runner.Ledger.Rates.Length);
        if (stepMemory.Length != own - 2 && stepMemory.Length != own && stepMemory.Length != whole)
        {
            throw new ArgumentOutOfRangeException(nameof(stepMemory), "These numbers were not saved by such a run.");
        }

        stepMemory[..Math.Min(own, stepMemory.Length)].CopyTo(control.Memory);
        control.Accounts.Amounts = stepMemory.Length > own ? stepMemory[own..].ToArray() : [];
        control.Progress = progress;
        runner.Resume(integrator.State);
    }

    /// <summary>Ends the threads. The solutions stay readable.</summary>
    public void Dispose() => runner.Dispose();

    private static double StoredCells(Mesh mesh) =>
        mesh.Axes.Select((axis, i) => axis.Cells + (i == 0 ? 16.0 : 2.0)).Aggregate((a, b) => a * b);

    private PackArray Initialise(Problem problem, Halo halo, Communicator communicator)
    {
        var (state, initial) = (new PackArray(data.Grid, plan.ValuesPerCell), new InitialData(plan, problem, data));
        initial.Fill(state);
        halo.Exchange(data.Fields);
        halo.Exchange(state);
        state.CopyTo(data.Initial);
        initial.FindSlopes();
        double[] overall = [.. initial.Greatest, initial.SourceFieldPresent ? 1 : 0];
        communicator.Max(overall);
        communicator.Max(initial.Traffic);
        var speed = initial.Traffic[^1];

        // A domain that starts dry has only its cells to give it a scale.
        var depth = plan.Law.Depth < 0 ? 0 : overall[plan.Law.Depth];
        uniforms[Uniforms.Thin] = ThinShare * (depth > 0 ? depth : uniforms[Uniforms.Spacing]);
        uniforms.Set(Uniforms.Magnitudes, [.. overall[..^1].Select((own, c) => Math.Max(own, speed > 0 ? initial.Traffic[c] / speed : 0))]);
        data.HasSources = plan.Law.HasSources && overall[^1] > 0;
        data.LeastSizes = plan.Law.Positive.Count == 0 ? overall[..^1] : [];
        return state;
    }
}
