using System.Globalization;
using System.Text;

namespace Retention.Cli.Watch.Service;

/// <summary>Stands in for the console, and starts each line with the time and the watch that it concerns.</summary>
internal sealed class AgentLog(Action<string> write) : TextWriter
{
    public const string FileName = "agent.log";

    /// <summary>Some 50,000 runs' lines. The file before is kept too.</summary>
    public const long MaxFileBytes = 5_000_000;

    private static readonly AsyncLocal<string?> CurrentLabel = new();

    private readonly StringBuilder line = new();

    /// <summary>Marks what this task prints, and the tasks that it starts.</summary>
    public static string? Label
    {
        get => CurrentLabel.Value;
        set => CurrentLabel.Value = value;
    }

    public override Encoding Encoding => Encoding.UTF8;

    public static void ToConsole()
    {
        Console.SetOut(new AgentLog(Console.Out.WriteLine));
        Console.SetError(new AgentLog(Console.Error.WriteLine));
    }

    public static void ToFile(string path)
    {
        var log = Synchronized(new AgentLog(text => Append(path, text)));
        Console.SetOut(log);
        Console.SetError(log);
    }

    /// <summary>Adds a line to a file, after renaming the file to *.1 if it is full.</summary>
    public static void Append(string path, string text)
    {
        // Runs must still be sent while the disk is full, or a viewer holds the log.
        Attempt(() =>
        {
            if (new FileInfo(path) is { Exists: true, Length: >= MaxFileBytes })
                File.Move(path, $"{path}.1", overwrite: true);
        });
        Attempt(() => File.AppendAllLines(path, [text]));
    }

    public override void Write(char value)
    {
        if (value != '\n')
        {
            line.Append(value);
            return;
        }
        var time = DateTime.UtcNow.ToString("u", CultureInfo.InvariantCulture);
        var text = line.ToString().TrimEnd('\r');
        line.Clear();
        write(Label is null ? $"{time}  {text}" : $"{time}  {Label}: {text}");
    }

    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // There is nowhere else to say so.
        }
    }
}
