using System.Runtime.Loader;

namespace CwPipeline.Host;

/// <summary>Speeds up the start of the planning commands with multicore JIT.</summary>
internal static class StartupProfile
{
    /// <summary>
    /// Records which methods this command compiles, so that next time another core compiles them in advance. It changes no result.
    /// Each version has its own record, since a record from another build is of no use.
    /// </summary>
    public static void Start(string[] args)
    {
        if (args is not [("plan" or "run" or "replan") and var command, ..])
        {
            return;
        }

        try
        {
            var home = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
            AssemblyLoadContext.Default.SetProfileOptimizationRoot(Directory.CreateDirectory(Path.Combine(home, "cwpipeline", "startup")).FullName);
            AssemblyLoadContext.Default.StartProfileOptimization($"{command}-{typeof(StartupProfile).Assembly.GetName().Version}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a writable folder for the profile, the command only starts more slowly.
        }
    }
}
