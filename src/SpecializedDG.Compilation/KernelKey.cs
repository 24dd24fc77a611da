using System.Security.Cryptography;
using SpecializedDG.Generators;
using SpecializedDG.Language;

namespace SpecializedDG.Compilation;

/// <summary>Names compiled kernels by everything that goes into them.</summary>
internal static class KernelKey
{
    /// <summary>32 hexadecimal digits.</summary>
    public static string Of(KernelRequest request)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);

        // Builds are deterministic, so a module's id changes exactly when its code does.
        foreach (var part in (Type[])[typeof(object), typeof(Model), typeof(KernelPlan), typeof(CompiledModel), typeof(KernelKey)])
        {
            writer.Write(part.Module.ModuleVersionId.ToByteArray());
        }

        writer.Write(request.ModelText);
        writer.Write(request.Dimension);
        writer.Write(request.WideVectors);
        writer.Write((int)request.Scheme.Space);
        writer.Write(request.Scheme.Degree);
        writer.Write(request.Scheme.Equilibrium ?? "");
        writer.Write(request.Scheme.Flux ?? "");
        foreach (var name in request.Parameters.Keys.Order(StringComparer.Ordinal))
        {
            writer.Write(name);
            writer.Write(request.Parameters[name]);
        }

        return Convert.ToHexStringLower(SHA256.HashData(content.ToArray()), 0, 16);
    }
}
