namespace SpecializedDG.Cases.Output;

/// <summary>One run's hold on its result folder. Taking it proves that the folder can be written and that nothing is in the way.</summary>
internal sealed class FolderClaim(string location) : IDisposable
{
    private const string LockName = ".sdg-lock";

    private FileStream? hold;
    private bool isNew;

    public ResultFolder Folder { get; } = ResultFolder.Open(location);

    public static FolderClaim Take(string path, Case source)
    {
        var claim = new FolderClaim(path);
        try
        {
            claim.Folder.Guard("", claim.Lock);
            claim.RequireRoom(source);
            claim.RequireDataElsewhere(source);
            return claim;
        }
        catch (InputException)
        {
            claim.Dispose();
            throw;
        }
    }

    /// <summary>A folder that was made for a run that never began goes again.</summary>
    public void Dispose()
    {
        hold?.Dispose();
        if (isNew && Directory.Exists(Folder.Path) && !Directory.EnumerateFileSystemEntries(Folder.Path).Any())
        {
            Directory.Delete(Folder.Path);
        }
    }

    private void Lock()
    {
        for (var path = Path.GetFullPath(Folder.Path); path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                throw new InputException(
                    $"{Folder.Path}: cannot be a folder for results, since {path} is a file. Choose another with --out.");
            }
        }

        isNew = !Directory.Exists(Folder.Path);
        Directory.CreateDirectory(Folder.Path);
        try
        {
            hold = new(Folder.PathOf(LockName), FileMode.OpenOrCreate, FileAccess.Write,
                FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (IOException exception) when (File.Exists(Folder.PathOf(LockName)))
        {
            throw new InputException(
                $"{Folder.Path}: another run is writing to this folder. Wait for it, or choose another with --out.", exception);
        }

        hold.WriteByte(0);
    }

    private void RequireDataElsewhere(Case source)
    {
        if (source.Files.FirstOrDefault(file => Folder.Owns(Path.GetRelativePath(Folder.Path, file).Replace('\\', '/'))) is { } result)
        {
            throw new InputException($"{source.Path}: reads {result}, a result that this run would replace. "
                + "Copy it elsewhere, or choose another folder with --out.");
        }
    }

    private void RequireRoom(Case source)
    {
        var output = source.Output;
        var extensions = ResultFiles.FrameExtensions(output);
        foreach (var name in ResultFiles.Planned(output).Concat(MeshFile.IsNeeded(source.Problem.Mesh) ? [ResultFiles.Mesh] : [])
            .Concat(FloodMaps.ProjectionOf(source) is null ? [] : ResultFiles.Projections))
        {
            Folder.RequireFree(name);
        }

        if (extensions.Count > 0)
        {
            RequireRoomForFrames(ResultFiles.FrameFolder, extensions);
        }

        if ((output.Formats & ResultFiles.NeedCsv) != 0)
        {
            RequireRoomForFrames(ResultFiles.NodeFolder, extensions.Contains("csv") ? ["bin"] : []);
        }
    }

    private void RequireRoomForFrames(string subfolder, List<string> extensions)
    {
        var path = Folder.PathOf(subfolder);
        if (!Directory.Exists(path))
        {
            Folder.RequireFree(subfolder);
            return;
        }

        var names = Directory.GetFileSystemEntries(path).Select(entry => $"{subfolder}/{Path.GetFileName(entry)}");
        foreach (var name in names.Where(
            name => ResultFiles.FrameNumber(name) is not null && extensions.Contains(Path.GetExtension(name)[1..])))
        {
            Folder.RequireFree(name);
        }
    }
}
