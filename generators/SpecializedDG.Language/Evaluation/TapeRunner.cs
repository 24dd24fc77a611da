using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpecializedDG.Language.Evaluation;

/// <summary>Runs a <see cref="Tape"/> on batches without allocating: fill the inputs, run, read the outputs. For one thread.</summary>
public sealed class TapeRunner
{
    // AggressiveOptimization, which netstandard2.0 has no name for: unoptimised vector code is slower than scalar code.
    private const MethodImplOptions OptimizeAtOnce = (MethodImplOptions)512;

    private readonly Instruction[] instructions;
    private readonly int[] outputs;
    private readonly double[][] registers;
    private readonly List<(Action<double[][], double[], int> Solve, double[][] Inputs)> searches = [];

    internal TapeRunner(
        Tape tape, Instruction[] instructions, IEnumerable<(int Register, double Value)> constants,
        List<(RootTapes Tapes, int[] Inputs)> roots, int capacity)
    {
        this.instructions = instructions;
        outputs = tape.Outputs;
        Capacity = capacity;
        registers = [.. Enumerable.Range(0, tape.RegisterCount).Select(_ => new double[capacity])];
        foreach (var (tapes, inputs) in roots)
        {
            searches.Add((tapes.CreateRunner(capacity), Array.ConvertAll(inputs, input => registers[input])));
        }

        foreach (var (register, value) in constants)
        {
            for (var i = 0; i < capacity; i++)
            {
                registers[register][i] = value;
            }
        }
    }

    public int Capacity { get; }

    /// <summary>The values of one input, to be filled. A run leaves them as they are.</summary>
    public double[] Input(int index) => registers[index];

    /// <summary>The values of one output after a run. They must not be changed.</summary>
    public double[] Output(int index) => registers[outputs[index]];

    /// <summary>Computes the outputs of the first <paramref name="count"/> points.</summary>
    public void Run(int count)
    {
        var solved = 0;
        foreach (var step in instructions)
        {
            var (result, a, b, c) = (registers[step.Target], registers[step.A], registers[step.B], registers[step.C]);
            if (step.Op == Op.Root)
            {
                var (solve, inputs) = searches[solved++];
                solve(inputs, result, count);
            }
            else
            {
                ApplyToRest(step.Op, result, a, b, c, ApplyToVectors(step.Op, result, a, b, c, count), count);
            }
        }
    }

    /// <summary>Covers whole vectors, for the operations whose vector form gives the same bits. Returns the points done.</summary>
    [MethodImpl(OptimizeAtOnce)]
    private static int ApplyToVectors(Op op, double[] result, double[] a, double[] b, double[] c, int count)
    {
        var (i, width) = (0, Vector<double>.Count);
        var last = count - width;
        switch (op)
        {
            case Op.Add:
                for (; i <= last; i += width) { (Load(a, i) + Load(b, i)).CopyTo(result, i); }
                break;
            case Op.Subtract:
                for (; i <= last; i += width) { (Load(a, i) - Load(b, i)).CopyTo(result, i); }
                break;
            case Op.Multiply:
                for (; i <= last; i += width) { (Load(a, i) * Load(b, i)).CopyTo(result, i); }
                break;
            case Op.Divide:
                for (; i <= last; i += width) { (Load(a, i) / Load(b, i)).CopyTo(result, i); }
                break;
            case Op.Negate:
                for (; i <= last; i += width) { (-Load(a, i)).CopyTo(result, i); }
                break;
            case Op.Sqrt:
                for (; i <= last; i += width) { Vector.SquareRoot(Load(a, i)).CopyTo(result, i); }
                break;
            case Op.Abs:
                for (; i <= last; i += width) { Vector.Abs(Load(a, i)).CopyTo(result, i); }
                break;
            case Op.Min:
                for (; i <= last; i += width) { Vector.Min(Load(a, i), Load(b, i)).CopyTo(result, i); }
                break;
            case Op.Max:
                for (; i <= last; i += width) { Vector.Max(Load(a, i), Load(b, i)).CopyTo(result, i); }
                break;
            case Op.Less:
                for (; i <= last; i += width) { Number(Vector.LessThan(Load(a, i), Load(b, i))).CopyTo(result, i); }
                break;
            case Op.LessOrEqual:
                for (; i <= last; i += width) { Number(Vector.LessThanOrEqual(Load(a, i), Load(b, i))).CopyTo(result, i); }
                break;
            case Op.Equal:
                for (; i <= last; i += width) { Number(Vector.Equals(Load(a, i), Load(b, i))).CopyTo(result, i); }
                break;
            case Op.And:
                for (; i <= last; i += width) { Number(Holds(a, i) & Holds(b, i)).CopyTo(result, i); }
                break;
            case Op.Or:
                for (; i <= last; i += width) { Number(Holds(a, i) | Holds(b, i)).CopyTo(result, i); }
                break;
            case Op.Not:
                for (; i <= last; i += width) { Number(~Holds(a, i)).CopyTo(result, i); }
                break;
            case Op.Select:
                for (; i <= last; i += width) { Vector.ConditionalSelect(Holds(a, i), Load(b, i), Load(c, i)).CopyTo(result, i); }
                break;
        }

        return i;
    }

    [MethodImpl(OptimizeAtOnce)]
    private static void ApplyToRest(Op op, double[] result, double[] a, double[] b, double[] c, int start, int count)
    {
        // Neighbours often share their arguments, such as the time or one coordinate, and then the result.
        (long, long, long) previous = default;
        for (var i = start; i < count; i++)
        {
            var bits = (BitConverter.DoubleToInt64Bits(a[i]), BitConverter.DoubleToInt64Bits(b[i]), BitConverter.DoubleToInt64Bits(c[i]));
            result[i] = i > start && bits == previous ? result[i - 1] : Arithmetic.Evaluate(op, a[i], b[i], c[i]);
            previous = bits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(double[] values, int start) => new(values, start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Holds(double[] truths, int start) => ~Vector.Equals(Load(truths, start), Vector<double>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Number(Vector<long> mask) => Vector.ConditionalSelect(mask, Vector<double>.One, Vector<double>.Zero);
}
