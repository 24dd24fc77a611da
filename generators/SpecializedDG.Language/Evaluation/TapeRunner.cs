using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Language.Evaluation;

/// <summary>Runs a <see cref="Tape"/> on a batch of points without allocating: fill the inputs, run, read the outputs. One thread at a time.</summary>
public sealed class TapeRunner
{
    private readonly Instruction[] instructions;
    private readonly int[] outputs;
    private readonly double[][] registers;

    internal TapeRunner(Tape tape, Instruction[] instructions, IEnumerable<(int Register, double Value)> constants, int capacity)
    {
        this.instructions = instructions;
        outputs = tape.Outputs;
        Capacity = capacity;
        registers = [.. Enumerable.Range(0, tape.RegisterCount).Select(_ => new double[capacity])];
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
        foreach (var step in instructions)
        {
            Apply(step.Op, registers[step.Target], registers[step.A], registers[step.B], registers[step.C], count);
        }
    }

    // The cheap operations have loops of their own, since choosing one would cost more than doing it.
    private static void Apply(Op op, double[] result, double[] a, double[] b, double[] c, int count)
    {
        switch (op)
        {
            case Op.Add:
                for (var i = 0; i < count; i++) { result[i] = a[i] + b[i]; }
                break;
            case Op.Subtract:
                for (var i = 0; i < count; i++) { result[i] = a[i] - b[i]; }
                break;
            case Op.Multiply:
                for (var i = 0; i < count; i++) { result[i] = a[i] * b[i]; }
                break;
            case Op.Divide:
                for (var i = 0; i < count; i++) { result[i] = a[i] / b[i]; }
                break;
            case Op.Negate:
                for (var i = 0; i < count; i++) { result[i] = -a[i]; }
                break;
            case Op.Sqrt:
                for (var i = 0; i < count; i++) { result[i] = Math.Sqrt(a[i]); }
                break;
            case Op.Less:
                for (var i = 0; i < count; i++) { result[i] = a[i] < b[i] ? 1 : 0; }
                break;
            case Op.Select:
                for (var i = 0; i < count; i++) { result[i] = a[i] != 0 ? b[i] : c[i]; }
                break;
            default:
                for (var i = 0; i < count; i++) { result[i] = Arithmetic.Evaluate(op, a[i], b[i], c[i]); }
                break;
        }
    }
}
