namespace CwPipeline.Drill;

/// <summary>One <c>cw serve --role</c>, through all its restarts.</summary>
internal sealed class Service : IDisposable
{
    private static readonly HttpClient Http = new(new HttpClientHandler { UseProxy = false });

    private readonly Dictionary<string, string> settings;
    private readonly List<ChildProcess> lives = [];

    public Service(string role, Dictionary<string, string> settings)
    {
        (Role, this.settings) = (role, new(settings));
        Start();
    }

    public string Role { get; }

    public string Url { get; } = $"http://127.0.0.1:{Ports.Free()}";

    public ChildProcess Process => lives[^1];

    public IEnumerable<string> Log => lives.SelectMany(life => life.Lines);

    public void Start() => lives.Add(ChildProcess.Cw(["serve", "--role", Role, "--urls", Url], settings));

    /// <summary>False while it is starting, too. It must not have stopped by itself.</summary>
    public async Task<bool> IsHealthy()
    {
        try
        {
            using var response = await Http.GetAsync(new Uri($"{Url}/health"));
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return Process.HasExited ? throw new InvalidOperationException($"{Role} has stopped:\n{Process.Output}") : false;
        }
    }

    public void Dispose() => lives.ForEach(life => life.Dispose());
}
