using System.Diagnostics;
using SpecializedDG.Boundaries;
using SpecializedDG.Limiting;
using SpecializedDG.Spaces;
using SpecializedDG.Staging;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Stepping;

/// <summary>One thread's share of each pass over the grid, and its working memory.</summary>
internal sealed class Worker
{
    /// <summary>Threads take short turns, since trouble gathers in one part of a mesh.</summary>
    private const int PacksPerTurn = 16;

    private readonly Plan plan;
    private readonly Grid grid;
    private readonly Arena arena;
    private readonly Stage stage;
    private readonly DryLand dryLand;
    private readonly CellOperator cells;
    private readonly Sweep sweep;
    private readonly ProfileWriter? profileWriter;
    private readonly PackLimiter? limiter;
    private readonly Positivity positivity;
    private readonly int member, members;

    public Worker(Plan plan, MeshData data, Stage stage, DryLand dryLand, Sides sides, Profiles? profiles, Schedule schedule, int member)
    {
        (this.plan, grid, this.stage, this.dryLand, this.member, members) = (plan, data.Grid, stage, dryLand, member, schedule.Threads);
        arena = new Arena(plan.Lanes);
        Tally = new Tally(arena, plan.Lanes, data.Metric is not null);
        cells = plan.IsModal ? new ModalOperator(plan, data, stage, arena, Tally) : new CollocatedOperator(plan, data, stage, arena, Tally);
        var solvers = Enumerable.Range(0, plan.Dimension).Select(axis => new FaceSolver(plan, data, stage, arena, Tally, axis));
        var faces = new PackFaces(plan, grid, stage, arena, new OutsideTraces(plan, data, sides, cells, stage, arena), [.. solvers]);
        var ring = new SlotRing(plan, arena, cells.Kept, [.. schedule.Inner.Boxes, .. schedule.Outer.Boxes]);
        sweep = new Sweep(grid, stage, cells, faces, new Judge(plan, stage, Tally, cells, dryLand), dryLand, ring);
        profileWriter = profiles is null ? null : new ProfileWriter(plan, data, profiles, cells, stage.Uniforms, arena);
        limiter = profiles is null ? null : new PackLimiter(plan, data, profiles, arena, Tally);
        positivity = new Positivity(plan, data, arena);
    }

    public Tally Tally { get; }

    /// <summary>The first cell, in the mesh's order, that could not be repaired.</summary>
    public Fault Fault { get; set; } = Fault.None;

    public void Sweep(BoxQueue queue)
    {
        for (var turn = 0; turn < queue.Boxes.Count; turn++)
        {
            if (queue.TryTake(member, members, turn) is >= 0 and var index)
            {
                var start = Stopwatch.GetTimestamp();
                sweep.Run(queue.Boxes[index]);
                queue.NoteTime(index, Stopwatch.GetTimestamp() - start);
            }
        }
    }

    /// <summary>Flags the target's broken cells and notes its dry land, for a state that no sweep has made.</summary>
    public void Examine(bool settle)
    {
        for (var pack = First(); pack < grid.PackCount; pack = Next(pack))
        {
            if (settle && plan.Dries && grid.OwnsRow(pack))
            {
                ((CollocatedOperator)cells).Settle(stage.Target.Pack(pack), stage.Target.Pack(pack), (1 << plan.Lanes) - 1);
            }

            var broken = dryLand.Note(stage.Target, pack, grid.Owned(pack), cells.Examine(stage.Target.Pack(pack), pack));
            (stage.Troubled[pack], stage.Broken[pack]) = (0, (byte)broken);
            Tally.Flagged |= broken != 0;
        }
    }

    [MethodImpl(Hot)]
    public void WriteProfiles()
    {
        for (var pack = First(); pack < grid.PackCount; pack = Next(pack))
        {
            var needed = Suspects(pack) != 0;
            for (var side = 0; side < 2 * grid.Dimension && !needed; side++)
            {
                var beside = pack + ((side % 2 == 0 ? -1 : 1) * grid.PackStride[side / 2]);
                needed = (uint)beside < (uint)grid.PackCount && Suspects(beside) != 0;
            }

            if (needed && grid.Live(pack) is > 0 and var lanes)
            {
                profileWriter!.Write(stage.Target.Pack(pack), pack, lanes, Suspects(pack));
            }
        }
    }

    /// <summary>As asked, limits the suspect cells and makes them and the broken ones positive. Notes what is beyond repair.</summary>
    [MethodImpl(Hot)]
    public void Repair(bool limits, bool shrinks)
    {
        for (var pack = First(); pack < grid.PackCount; pack = Next(pack))
        {
            var state = stage.Target.Pack(pack);
            var limited = limits && Suspects(pack) is > 0 and var suspects ? limiter!.Limit(state, pack, suspects) : 0;
            if (limited != 0 && plan.Kernels.Squeeze.Exists)
            {
                ((CollocatedOperator)cells).Squeeze(pack, limited);
            }

            (int lost, stage.Broken[pack]) = (stage.Broken[pack], 0);
            if (shrinks && (limited | lost) != 0)
            {
                (var shrunk, lost) = positivity.Restore(state, pack, limited | lost);
                Tally.Limited += BitOperations.PopCount((uint)(shrunk & ~limited));
            }

            foreach (var lane in new LaneSet(lost))
            {
                NoteFault(pack, lane);
            }
        }
    }

    /// <summary>Gives the source's broken cells a more robust mode for another try, and notes those that have none left.</summary>
    public void RaiseModes()
    {
        for (var pack = First(); pack < grid.PackCount; pack = Next(pack))
        {
            foreach (var lane in new LaneSet(stage.Broken[pack]))
            {
                ref var mode = ref stage.Source.Pack(pack).Lane(lane)[plan.Evolving];
                if (mode == CellMode.FirstOrder)
                {
                    NoteFault(pack, lane);
                }

                mode = ((stage.Troubled[pack] >> lane) & 1) != 0 ? CellMode.FirstOrder : CellMode.Subcells;
            }
        }
    }

    private void NoteFault(int pack, int lane)
    {
        var index = Fault.IndexOf(grid, (pack * plan.Lanes) + lane);
        Fault = index < Fault.Cell ? new Fault(index, positivity.Diagnose(stage.Target.Pack(pack), pack, lane)) : Fault;
    }

    private int Suspects(int pack) =>
        plan.Scheme.Limiter == Limiter.Tvb ? stage.Target.Dry[pack] ? 0 : grid.Owned(pack) : stage.Troubled[pack] | stage.Broken[pack];

    private int First() => member * PacksPerTurn;

    private int Next(int pack) => pack + 1 + ((pack + 1) % PacksPerTurn == 0 ? (members - 1) * PacksPerTurn : 0);
}
