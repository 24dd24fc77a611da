using System.Reflection;
using System.Runtime.Loader;
using SpecializedDG.Generators;

namespace SpecializedDG.Compilation;

/// <summary>Compiled kernels, with the numbers that they are to run with in place of those that they were compiled with.</summary>
internal static class KernelImage
{
    public static byte[] Join(KernelNumbers numbers, byte[] assembly)
    {
        using var image = new MemoryStream();
        using var writer = new BinaryWriter(image);
        void Each<T>(IReadOnlyList<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            foreach (var item in items)
            {
                write(item);
            }
        }

        Each(numbers.Constants, writer.Write);
        Each(numbers.Parameters, values => Each(values, writer.Write));
        Each(numbers.Chosen, names => Each(names, writer.Write));
        writer.Write(assembly);
        return image.ToArray();
    }

    /// <summary>The public class of the kernels.</summary>
    public static Type Load(byte[] image)
    {
        using var stream = new MemoryStream(image);
        using var reader = new BinaryReader(stream);
        T[] Each<T>(Func<T> read)
        {
            var items = new T[reader.ReadInt32()];
            for (var i = 0; i < items.Length; i++)
            {
                items[i] = read();
            }

            return items;
        }

        (string Name, object Value)[] numbers =
        [
            (nameof(KernelNumbers.Constants), Each(reader.ReadDouble)),
            (nameof(KernelNumbers.Parameters), Each(() => Each(reader.ReadDouble))),
            (nameof(KernelNumbers.Chosen), Each(() => Each(reader.ReadString))),
        ];
        var kernels = new OwnContext().LoadFromStream(stream).GetExportedTypes()[0];
        var holder = kernels.Assembly.GetType(kernels.FullName + KernelNumbers.Suffix)!;
        foreach (var (name, value) in numbers)
        {
            holder.GetField(name)!.SetValue(null, value);
        }

        return kernels;
    }

    // One assembly may be in use with several sets of numbers. The context is not collectible: the JIT optimises less in those.
    private sealed class OwnContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name == typeof(CompiledModel).Assembly.GetName().Name ? typeof(CompiledModel).Assembly : null;
    }
}
