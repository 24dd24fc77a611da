using System.Security.Cryptography;
using SpecializedDG.Generators;
using SpecializedDG.Language;

namespace SpecializedDG.Compilation;

/// <summary>Names compiled kernels by what goes into them, in 32 hexadecimal digits.</summary>
internal static class KernelKey
{
    public static string Of(KernelRequest request) => Hash(writer =>
    {
        writer.Write(OfFamily(request));
        writer.Write(request.ModelText);
        writer.Write(request.Sources?.ToString() ?? "");
        writer.Write(request.Geometry.Radius);
        foreach (var name in request.Parameters.Keys.Order(StringComparer.Ordinal))
        {
            writer.Write(name);
            writer.Write(request.Parameters[name]);
        }
    });

    /// <summary>Requests that differ in their numbers alone, in the case or in the model's text, are of one family.</summary>
    public static string OfFamily(KernelRequest request) => Hash(writer =>
    {
        // Builds are deterministic, so a module's id changes exactly when its code does.
        foreach (var part in (Type[])[typeof(object), typeof(Model), typeof(KernelPlan), typeof(CompiledModel), typeof(KernelKey)])
        {
            writer.Write(part.Module.ModuleVersionId.ToByteArray());
        }

        writer.Write(string.Concat(request.ModelText.Split(['.', .. "0123456789"])));
        writer.Write(request.Sources is null);
        writer.Write(request.Dimension);
        writer.Write(request.Geometry.Key);
        writer.Write(request.WideVectors);
        writer.Write((int)request.Scheme.Space);
        writer.Write(request.Scheme.Degree);
        writer.Write(request.Scheme.Equilibrium ?? "");
        writer.Write(request.Scheme.Flux ?? "");
    });

    /// <summary>The code without its numbers, and so without the comments that show them.</summary>
    public static string OfCode(IEnumerable<GeneratedFile> files) => Hash(writer =>
    {
        foreach (var file in files.Where(file => file.Numbers is null))
        {
            var parts = file.Text.Split(["/*", "*/"], StringSplitOptions.None);
            for (var outside = 0; outside < parts.Length; outside += 2)
            {
                writer.Write(parts[outside]);
            }
        }
    });

    private static string Hash(Action<BinaryWriter> write)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        write(writer);
        return Convert.ToHexStringLower(SHA256.HashData(content.ToArray()), 0, 16);
    }
}
