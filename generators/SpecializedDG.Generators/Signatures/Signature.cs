namespace SpecializedDG.Kernels;

/// <summary>Makes the call that a kernel's writer gets from the declaration that the solver fills.</summary>
internal static class Signature
{
    /// <summary>Each member is named as declared, has its place in the declared order, and strides by the shape of its role.</summary>
    public static TCall Of<TCall>(Physics physics)
    {
        var place = 0;
        object Make(Type type, string name)
        {
            var members = type.GetConstructors()[0].GetParameters().Select(member => Make(member.ParameterType, name + member.Name));
            return typeof(Input).IsAssignableFrom(type)
                ? Activator.CreateInstance(type, char.ToLowerInvariant(name[0]) + name.Substring(1), place++, Stride(type, physics))
                : Activator.CreateInstance(type, [.. members]);
        }

        return (TCall)Make(typeof(TCall), "");
    }

    /// <summary>The same argument with so many vectors for each item, where its role does not tell.</summary>
    public static T Strided<T>(this T argument, int vectors) where T : Input => argument with { Stride = vectors };

    private static int Stride(Type argument, Physics physics) => argument.GenericTypeArguments.FirstOrDefault()?.BaseType?.Name switch
    {
        nameof(Role.PerComponent) => physics.Components,
        nameof(Role.PerField) => physics.FieldCount,
        nameof(Role.PerTrace) => physics.Record,
        nameof(Role.PerAxis) => physics.Law.Dimension,
        nameof(Role.PerAxisAndField) => physics.Law.Dimension * physics.FieldCount,
        _ => 0,
    };
}
