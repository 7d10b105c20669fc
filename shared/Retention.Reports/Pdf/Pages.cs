using Retention.Reports.Plots;
using ScottPlot;
using SkiaSharp;

namespace Retention.Reports.Pdf;

/// <summary>
/// A4 pages that fill from the top. They are drawn at the end, when the number of pages is known. Lengths are in
/// points.
/// </summary>
internal sealed class Pages
{
    public const float Width = PaperWidth - 2 * Margin;

    public static readonly Pen Body = new(8.5f),
        Small = new(7.5f, Colour: Pen.Muted);

    private const float PaperWidth = 595,
        PaperHeight = 842,
        Margin = 42,
        Height = PaperHeight - 2 * Margin - 14;

    // Plots are laid out in pixels; at this scale their text matches the tables'.
    private const float PointsPerPixel = 0.58f;

    private readonly List<List<Action<SKCanvas>>> pages =
    [
        [],
    ];
    private (string Text, Pen Pen)? heading;
    private float used;

    /// <summary>
    /// Whether a block of this height would still go on the page in hand, with any heading that waits for it.
    /// </summary>
    public bool Fits(float height) => height <= Room;

    /// <summary>The height that is left on the page in hand, below any heading that waits.</summary>
    public float Room => Height - used - HeadingHeight();

    /// <summary>
    /// Adds a block, which draws itself from the origin. It starts a new page unless <paramref name="room"/> is left.
    /// </summary>
    public void Add(float height, Action<SKCanvas> draw, float room = 0)
    {
        if (!Fits(Math.Max(height, room)) && used > 0)
        {
            pages.Add([]);
            used = 0;
        }
        if (heading is var (text, pen))
        {
            var gap = used == 0 ? 0 : 1.3f * pen.Size;
            var lines = pen.Wrap(text, Width);
            Place(gap + lines.Count * pen.LineHeight + 4, canvas => Write(canvas, lines, pen, 0, gap));
            heading = null;
        }
        Place(height, draw);
    }

    /// <summary>A heading stays with the block after it, and is dropped if another heading comes first.</summary>
    public void Heading(string text) => heading = (text, new Pen(11, IsBold: true));

    public void Gap(float height = 6) => used += height;

    public void Text(string text, Pen? pen = null)
    {
        pen ??= Body;
        foreach (var line in pen.Wrap(text, Width))
            Add(pen.LineHeight, canvas => pen.Write(canvas, line, 0, 0));
    }

    /// <summary>Text in a frame, which stands out in black and white too.</summary>
    public void Banner(string text, uint colour)
    {
        const float Padding = 7;
        var pen = new Pen(11, IsBold: true, colour);
        var lines = pen.Wrap(text, Width - 2 * Padding);
        var height = lines.Count * pen.LineHeight + 2 * Padding;
        Add(height, canvas =>
        {
            using var frame = new SKPaint
            {
                Color = colour,
                IsStroke = true,
                StrokeWidth = 1.2f,
            };
            canvas.DrawRect(0, 0, Width, height, frame);
            Write(canvas, lines, pen, Padding, Padding);
        });
        Gap(8);
    }

    /// <summary>Labels with their values, leaving out those that have none.</summary>
    public void Facts(IEnumerable<(string Label, string? Value)> facts)
    {
        const float labelWidth = 96;
        var label = Body with { Colour = Pen.Muted };
        foreach (var fact in facts.Where(fact => !string.IsNullOrWhiteSpace(fact.Value)))
        {
            foreach (var (i, line) in Body.Wrap(fact.Value!, Width - labelWidth).Index())
            {
                Add(Body.LineHeight + 1, canvas =>
                {
                    label.Write(canvas, i == 0 ? fact.Label : "", 0, 0);
                    Body.Write(canvas, line, labelWidth, 0);
                });
            }
        }
    }

    /// <summary>Plots side by side, as vectors. Each is made only when it is drawn.</summary>
    public void Plots(float height, int columns, IEnumerable<Func<Plot>> plots)
    {
        foreach (var row in plots.Chunk(columns))
        {
            Add(height, canvas =>
            {
                canvas.Scale(PointsPerPixel);
                foreach (var make in row)
                {
                    using var plot = make();
                    Figure.Draw(plot, canvas, Width / columns / PointsPerPixel, height / PointsPerPixel);
                    canvas.Translate(Width / columns / PointsPerPixel, 0);
                }
            });
            Gap();
        }
    }

    /// <summary>The PDF, with a line at the foot of every page, so that a loose page can be traced.</summary>
    /// <param name="parts">Each starts a page, and numbers its own pages.</param>
    public static byte[] ToPdf(
        string title,
        DateTimeOffset printedAt,
        params IEnumerable<(Pages Pages, string Footer)> parts
    )
    {
        var file = new MemoryStream();
        var about = new SKDocumentPdfMetadata(rasterDpi: 300)
        {
            Title = Figure.Printable(title),
            Creator = "Retention Platform",
            Creation = printedAt.UtcDateTime,
        };
        using (var document = SKDocument.CreatePdf(file, about))
        {
            foreach (var (part, footer) in parts)
                part.Draw(document, footer);
            document.Close();
        }
        return file.ToArray();
    }

    public static void Write(
        SKCanvas canvas,
        IEnumerable<string> lines,
        Pen pen,
        float x,
        float top,
        SKTextAlign align = SKTextAlign.Left
    )
    {
        foreach (var (i, line) in lines.Index())
            pen.Write(canvas, line, x, top + i * pen.LineHeight, align);
    }

    public static void Rule(SKCanvas canvas, float y, float width = Width, uint colour = 0xFFDDE2E8)
    {
        using var paint = new SKPaint { Color = colour, StrokeWidth = 0.5f };
        canvas.DrawLine(0, y, width, y, paint);
    }

    private void Draw(SKDocument document, string footer)
    {
        foreach (var (i, page) in pages.Index())
        {
            var canvas = document.BeginPage(PaperWidth, PaperHeight);
            canvas.Translate(Margin, Margin);
            page.ForEach(draw => draw(canvas));
            Rule(canvas, Height + 10);
            Write(canvas, Small.Wrap(footer, Width - 60).Take(2), Small, 0, Height + 14);
            Small.Write(canvas, $"Page {i + 1} of {pages.Count}", Width, Height + 14, SKTextAlign.Right);
            document.EndPage();
        }
    }

    private float HeadingHeight() =>
        heading is var (text, pen) ? 1.3f * pen.Size + pen.Wrap(text, Width).Count * pen.LineHeight + 4 : 0;

    private void Place(float height, Action<SKCanvas> draw)
    {
        var top = used;
        pages[^1]
            .Add(canvas =>
            {
                using var restore = new SKAutoCanvasRestore(canvas);
                canvas.Translate(0, top);
                draw(canvas);
            });
        used += height;
    }
}
