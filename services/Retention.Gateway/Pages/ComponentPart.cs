using Microsoft.AspNetCore.Components;

namespace Retention.Gateway.Pages;

/// <summary>A piece of a page.</summary>
public abstract class ComponentPart : ComponentBase
{
    [CascadingParameter]
    internal PageBase PageBase { get; set; } = null!;
}
