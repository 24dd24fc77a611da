namespace SpecializedDG.Compilation;

/// <summary>Finds kernels: built in, cached, or compiled now.</summary>
public static class KernelProvider
{
    /// <summary>Gives a model that supports the request. <paramref name="compiling"/> is called before the seconds that a compilation takes.</summary>
    /// <exception cref="ModelRefusedException">The model is faulty or cannot supply the scheme.</exception>
    public static CompiledModel Get(KernelRequest request, Action? compiling = null) => throw new NotImplementedException();
}
