namespace CwPipeline.Drill;

/// <summary>Takes away the room for the store and the orders, and gives it back.</summary>
internal static class FullDisk
{
    /// <summary>So that a drill can never fill a disk that anything else depends on.</summary>
    public const long MaxBytes = 1L << 30;

    /// <summary>
    /// Fills the deployment's own small file system, if it has one. Mounting one needs rights, so otherwise the services' limit on a file's
    /// size is set to zero, which fails their writes likewise.
    /// </summary>
    public static async Task Hold(Deployment deployment, Func<Task> meanwhile)
    {
        if (deployment.HasOwnDisk)
        {
            Fill(deployment.PathOf("ballast"));
            await meanwhile();
            File.Delete(deployment.PathOf("ballast"));
        }
        else
        {
            await LimitFileSize(deployment, "0");
            await meanwhile();
            await LimitFileSize(deployment, "unlimited");
        }
    }

    private static void Fill(string path)
    {
        using var ballast = new FileStream(path, new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, BufferSize = 0 });
        try
        {
            for (var block = new byte[4096]; ballast.Length < MaxBytes;)
            {
                ballast.Write(block);
            }
        }
        catch (IOException)
        {
            // It is full.
        }
    }

    private static Task LimitFileSize(Deployment deployment, string bytes) =>
        Task.WhenAll(deployment.Services.Select(service => service.Process.LimitFileSize(bytes)));
}
